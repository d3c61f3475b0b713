import { createWorker, markdown, text } from "fedge";

const OPTIONS = ["Soup", "Noodles", "Dumplings"];

export default createWorker({
  hooks: {
    accounts: ["lunch"],
    every: "7d",
    async onSchedule(bot) {
      const last = (await bot.posts()).find((post) => post.poll);
      if (last?.poll) {
        const counts = last.poll.options.map(({ title, votes }) => text`\n- ${title}: ${votes}`);
        await bot.reply(last, markdown`**The result**\n${counts}`);
      }
      const week = ((await bot.state.get<number>("week")) ?? 0) + 1;
      await bot.publish(text`Week ${week}: what shall we cook on Friday? #lunch`, {
        poll: { options: OPTIONS, duration: "6d" },
      });
      await bot.state.set("week", week);
    },
  },
});
