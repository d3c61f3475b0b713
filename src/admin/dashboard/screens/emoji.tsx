import { addEmoji, listEmojis, removeEmoji } from "../../../emojis/emojis.ts";
import { MEDIA_LIMIT } from "../../../platform/net/body.ts";
import { Card, Table } from "../../../web/frame/index.ts";
import { Button, Form, Input } from "../shell/forms.tsx";
import type { Screen } from "../shell/screen.ts";

export const emojiScreen: Screen = {
  path: "/admin/emoji",

  show: async ({ app }) => ({
    title: "Emoji",
    lead: "Pictures that accounts here can put in posts and profiles, by their :shortcode:.",
    body: (
      <>
        <Table
          caption="Emoji"
          rows={await listEmojis(app)}
          empty="No emoji yet"
          columns={[
            {
              label: "Emoji",
              cell: ({ url, shortcode }) => (
                <>
                  <img class="emoji-picture" src={url} alt="" loading="lazy" />{" "}
                  <code>:{shortcode}:</code>
                </>
              ),
            },
            {
              label: "Action",
              align: "end",
              cell: ({ shortcode }) => (
                <Button intent="remove" values={{ shortcode }} about={shortcode} danger>
                  Remove
                </Button>
              ),
            },
          ]}
        />
        <Card title="New emoji">
          <Form intent="add" submit="Add the emoji" upload>
            <Input
              name="shortcode"
              label="Shortcode"
              hint="Letters, digits and underscores."
              verbatim
              required
            />
            <Input name="image" type="file" label="Picture" accept="image/*" required />
          </Form>
        </Card>
      </>
    ),
  }),

  actions: {
    async add({ app }, form) {
      const image = await form.bytes("image", MEDIA_LIMIT);
      const { shortcode } = await addEmoji(app, form.text("shortcode"), image);
      return { notice: `:${shortcode}: is added.` };
    },

    async remove({ app }, form) {
      await removeEmoji(app, form.text("shortcode"));
      return { notice: `:${form.text("shortcode")}: is removed.` };
    },
  },
};
