export const item = (name, extra = `<guid>${name}</guid>`) =>
  `<item><title>${name}</title><link>/${name}</link>${extra}</item>`;

export const rss = (...items) =>
  `<?xml version="1.0"?>\n<rss version="2.0"><channel><title>Blog</title>${items.join("\n")}</channel></rss>`;

export const atom = (entries, attributes = "") =>
  `<feed xmlns="http://www.w3.org/2005/Atom" ${attributes}><title>Blog</title>${entries}</feed>`;
