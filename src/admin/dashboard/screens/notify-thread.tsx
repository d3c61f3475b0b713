import { findNotification, SELF, STRANGER } from "../../../notify/messages.ts";
import { sendNotification } from "../../../notify/send.ts";
import { readThread } from "../../../notify/threads.ts";
import { found } from "../../../platform/errors.ts";
import { timeOfId } from "../../../platform/ids.ts";
import { parseJson } from "../../../platform/json.ts";
import { JSON_LIMIT, tooLarge } from "../../../platform/net/body.ts";
import { perform } from "../../../platform/work/change.ts";
import { Badge, Card, Facts, Time } from "../../../web/frame/index.ts";
import { Findings, inWords, NOTIFY, otherEnd, StateBadge, threadHref } from "../parts/notify.tsx";
import { Json } from "../parts/text.tsx";
import { Form, Input } from "../shell/forms.tsx";
import type { Screen } from "../shell/screen.ts";

export const threadScreen: Screen = {
  path: `${NOTIFY.href}/threads/:id`,

  async show({ app, url, params }) {
    const thread = await readThread(app, String(params.id));
    const first = found(thread[0], "Thread");
    // One document at a time, since each may be a megabyte.
    const chosen = thread.find(({ id }) => id === url.searchParams.get("show")) ?? first;
    const { pattern, uri, warnings, document } = found(
      await findNotification(app, chosen.id),
      "Notification",
    );
    return {
      title: inWords(first.pattern),
      lead: <bdi>{first.subject}</bdi>,
      parent: NOTIFY,
      body: (
        <>
          <Card title="Thread" actions={<StateBadge state={first.state} />}>
            <ol class="steps">
              {thread.map((message) => (
                <li class={message.sender === SELF ? "tone-success" : "tone-info"}>
                  <a
                    href={`${threadHref(first)}?show=${message.id}#notification`}
                    aria-current={message === chosen ? "true" : undefined}
                  >
                    {inWords(message.pattern)}
                  </a>{" "}
                  {message.sender === STRANGER ? (
                    <Badge tone="warning">Sender not proven</Badge>
                  ) : null}
                  <span class="note">
                    <bdi>{otherEnd(message)}</bdi> · <Time value={timeOfId(message.id)} />
                  </span>
                </li>
              ))}
            </ol>
          </Card>
          <Card title={inWords(pattern)} id="notification">
            <Facts
              of={{
                Id: uri,
                Warnings: Object.keys(warnings).length > 0 && <Findings tree={warnings} />,
              }}
            />
            <Json value={document} />
          </Card>
        </>
      ),
    };
  },
};

export const sendScreen: Screen = {
  path: `${NOTIFY.href}/send`,

  show: async () => ({
    title: "Send a notification",
    lead: "It is validated, and then delivered to its target.inbox, with retries.",
    parent: NOTIFY,
    body: (
      <Card>
        <Form intent="send" submit="Send">
          <Input
            name="notification"
            type="textarea"
            rows={18}
            label="Notification"
            hint="COAR Notify, as JSON."
            verbatim
            required
          />
        </Form>
      </Card>
    ),
  }),

  actions: {
    async send({ app }, form) {
      const bytes = new TextEncoder().encode(form.text("notification"));
      if (bytes.length > JSON_LIMIT) throw tooLarge("The notification", JSON_LIMIT);
      const document = parseJson(bytes);
      const { id } = await perform(app, (change) => sendNotification(change, document));
      const sent = found(await findNotification(app, id), "Notification");
      return {
        notice: "The notification is on its way. If it fails, Deliveries shows why.",
        to: `${threadHref(sent)}?show=${id}`,
      };
    },
  },
};
