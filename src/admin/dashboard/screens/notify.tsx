import type { JSX } from "hono/jsx/jsx-runtime";
import { INBOX_PATH, type Message } from "../../../notify/messages.ts";
import {
  listServices,
  registerService,
  removeService,
  type Service,
} from "../../../notify/services.ts";
import { REQUEST_STATES } from "../../../notify/states.ts";
import { listThreads } from "../../../notify/threads.ts";
import { timeOfId } from "../../../platform/ids.ts";
import { Card, Notice, Table, Time } from "../../../web/frame/index.ts";
import { byId } from "../../../web/pages/paging.ts";
import { inWords, NOTIFY, otherEnd, StateBadge, threadHref } from "../parts/notify.tsx";
import { chosenTab, paged, Tabs } from "../parts/paging.tsx";
import { NewToken } from "../parts/text.tsx";
import { Button, Form, Input } from "../shell/forms.tsx";
import type { Screen } from "../shell/screen.ts";

function ThreadTable({ threads }: { threads: Message[] }): JSX.Element {
  return (
    <Table
      caption="Threads"
      rows={threads}
      empty="No threads"
      columns={[
        {
          label: "Thread",
          cell: (first) => (
            <>
              <a href={threadHref(first)}>{inWords(first.pattern)}</a>
              <bdi class="note">{otherEnd(first)}</bdi>
            </>
          ),
        },
        { label: "About", cell: ({ subject }) => subject },
        { label: "State", cell: ({ state }) => <StateBadge state={state} /> },
        { label: "Began", cell: ({ id }) => <Time value={timeOfId(id)} format="relative" /> },
      ]}
    />
  );
}

function ServiceTable({ services }: { services: Service[] }): JSX.Element {
  return (
    <Table
      caption="Services"
      rows={services}
      empty="No service is registered"
      columns={[
        {
          label: "Service",
          cell: ({ uri, inbox, hasSendToken }) => (
            <>
              {uri}
              <span class="note">
                Inbox {inbox}
                {hasSendToken ? ", with a token" : null}
              </span>
            </>
          ),
        },
        { label: "IP ranges", cell: ({ ipRanges }) => ipRanges.join(", ") },
        { label: "Announced by", cell: ({ announceAs }) => announceAs && `@${announceAs}` },
        {
          label: "Action",
          align: "end",
          cell: ({ key, uri }) => (
            <Button intent="remove" values={{ key }} about={uri} danger>
              Remove
            </Button>
          ),
        },
      ]}
    />
  );
}

function Registration(): JSX.Element {
  return (
    <Form intent="register" submit="Register the service">
      <Input name="id" type="url" label="Id" hint="The origin.id of what it sends." required />
      <Input name="inbox" type="url" label="Inbox" required />
      <Input
        name="ip_ranges"
        label="IP ranges"
        hint="Optional, for a service that cannot send a token: 192.0.2.0/24, 2001:db8::/32."
        verbatim
      />
      <Input
        name="announce_as"
        label="Announce as"
        hint="Optional. The username of the account here that posts its announcements."
        verbatim
      />
      <Input
        name="send_token"
        type="password"
        label="Its token"
        hint="Optional. The bearer token that its inbox asks for."
        autocomplete="new-password"
      />
    </Form>
  );
}

export const notifyScreen: Screen = {
  path: NOTIFY.href,

  async show({ app, url }) {
    const state = chosenTab(url, REQUEST_STATES);
    const [threads, services] = await Promise.all([
      paged(url, { read: (page) => listThreads(app, page, state), cursorOf: byId }),
      paged(url, {
        read: (page) => listServices(app, page),
        cursorOf: ({ key }) => key,
        name: "services_before",
      }),
    ]);
    const states = Object.fromEntries(REQUEST_STATES.map((name) => [name, inWords(name)]));
    return {
      title: "Notify",
      lead: "COAR Notify: the requests and announcements between repositories and review services.",
      body: (
        <>
          {app.config.notify === "off" ? (
            <Notice title="The Notify inbox is off">
              Set the variable <code>NOTIFY</code> to <code>registered</code> or <code>open</code>.
            </Notice>
          ) : (
            <p>
              The inbox <code>{app.origin + INBOX_PATH}</code> takes notifications from{" "}
              {app.config.notify === "open" ? "anyone" : "registered services"}.
            </p>
          )}
          <Card title="Threads" actions={<a href={`${NOTIFY.href}/send`}>Send a notification</a>}>
            <Tabs url={url} tabs={{ "": "All", ...states }} />
            <ThreadTable threads={threads.items} />
            {threads.pager}
          </Card>
          <Card title="Services">
            <ServiceTable services={services.items} />
            {services.pager}
          </Card>
          <Card title="New service">
            <Registration />
          </Card>
        </>
      ),
    };
  },

  actions: {
    async register({ app }, form) {
      const { service, token } = await registerService(app, {
        uri: form.text("id"),
        inbox: form.text("inbox"),
        ipRanges: form.list("ip_ranges"),
        announceAs: form.text("announce_as") || undefined,
        sendToken: form.text("send_token") || undefined,
      });
      return {
        result: <NewToken token={token}>{service.uri} sends it as its bearer token.</NewToken>,
      };
    },

    async remove({ app }, form) {
      await removeService(app, form.text("key"));
      return { notice: "The service is removed. Its notifications stay." };
    },
  },
};
