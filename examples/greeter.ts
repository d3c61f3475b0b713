import { createWorker, text } from "fedge";

export default createWorker({
  hooks: {
    accounts: ["greeter"],
    onFollow: (bot, follower) => bot.publish(text`Welcome, ${follower}!`, { visibility: "direct" }),
    onMention: (bot, post) => bot.reply(post, text`Hello, ${post.author.name}!`),
  },
});
