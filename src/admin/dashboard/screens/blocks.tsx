import type { JSX } from "hono/jsx/jsx-runtime";
import { type Actor, handleOf } from "../../../accounts/actor.ts";
import { accountAt } from "../../../accounts/address.ts";
import { exportBlocks, importBlocks } from "../../../moderation/block-lists.ts";
import {
  blockDomain,
  type DomainBlock,
  listBlocks,
  unblockDomain,
} from "../../../moderation/domain-blocks.ts";
import { liftSuspension, listSuspensions, suspendActor } from "../../../moderation/suspensions.ts";
import type { App } from "../../../platform/app.ts";
import { Card, Field, Pager, Table, Time } from "../../../web/frame/index.ts";
import { byId } from "../../../web/pages/paging.ts";
import { csvDownload } from "../../list-files.ts";
import { ListInputs, readListInputs } from "../parts/list-file.tsx";
import { paged, withQuery } from "../parts/paging.tsx";
import { ImportReport } from "../parts/text.tsx";
import { Button, Form, Input } from "../shell/forms.tsx";
import type { Screen } from "../shell/screen.ts";

const EXPORT_PATH = "/admin/blocks/domain_blocks.csv";
const BLOCKS_SHOWN = 50;

/** `from` itself and what follows it. No domain holds a character as late as `~`. */
function blocksFrom(app: App, from: string): Promise<DomainBlock[]> {
  const before = String.fromCharCode(from.charCodeAt(from.length - 1) - 1);
  const after = from && `${from.slice(0, -1)}${before}~`;
  return listBlocks(app, { after, limit: BLOCKS_SHOWN + 1 });
}

function DomainList(props: { url: URL; from: string; blocks: DomainBlock[] }): JSX.Element {
  const { url, from, blocks } = props;
  const next = blocks[BLOCKS_SHOWN];
  return (
    <Card title="Blocked domains" id="domains" actions={<a href={EXPORT_PATH}>Export as CSV</a>}>
      {from || next ? (
        <form class="cluster" method="get" action={`${url.pathname}#domains`}>
          <Field name="from" label="Jump to a name" value={from} verbatim />
          <button type="submit" class="secondary">
            Jump
          </button>
        </form>
      ) : null}
      <Table
        caption="Blocked domains"
        rows={blocks.slice(0, BLOCKS_SHOWN)}
        empty={from ? "None from that name on" : "No domain is blocked"}
        columns={[
          { label: "Domain", cell: ({ domain }) => domain },
          { label: "Comment", cell: ({ comment }) => comment },
          { label: "Since", cell: ({ createdAt }) => <Time value={createdAt} format="date" /> },
          {
            label: "Action",
            align: "end",
            cell: ({ domain }) => (
              <Button intent="unblock" values={{ domain }} about={domain}>
                Unblock
              </Button>
            ),
          },
        ]}
      />
      <Pager
        previous={from && `${withQuery(url, { from: null })}#domains`}
        previousLabel="First"
        next={next && `${withQuery(url, { from: next.domain })}#domains`}
        nextLabel="Next"
      />
    </Card>
  );
}

function SuspensionTable({ app, actors }: { app: App; actors: Actor[] }): JSX.Element | null {
  if (actors.length === 0) return null;
  return (
    <Table
      caption="Suspended remote accounts"
      rows={actors}
      columns={[
        { label: "Account", cell: (actor) => <bdi>@{handleOf(app, actor)}</bdi> },
        {
          label: "Action",
          align: "end",
          cell: (actor) => (
            <Button intent="lift" values={{ id: actor.id }} about={handleOf(app, actor)}>
              Lift
            </Button>
          ),
        },
      ]}
    />
  );
}

export const blocksExportScreen: Screen = {
  path: EXPORT_PATH,
  show: async ({ app }) => csvDownload("domain_blocks.csv", await exportBlocks(app)),
};

export const blocksScreen: Screen = {
  path: "/admin/blocks",

  async show({ app, url }) {
    const from = url.searchParams.get("from")?.trim().toLowerCase() ?? "";
    const [blocks, suspended] = await Promise.all([
      blocksFrom(app, from),
      paged(url, { read: (page) => listSuspensions(app, page), cursorOf: byId }),
    ]);
    return {
      title: "Blocks",
      lead: "A block stops all traffic, hides posts and removes follows. Lifting it does not bring the follows back.",
      body: (
        <>
          <div class="grid">
            <Card title="Block a domain">
              <Form intent="block" submit="Block">
                <Input name="domain" label="Domain" hint="With its subdomains." verbatim required />
                <Input name="comment" label="Comment" />
              </Form>
            </Card>
            <Card title="Import a list">
              <Form intent="import" submit="Import" upload>
                <ListInputs hint="Mastodon's CSV, or a plain list of domains. It adds to the blocks here." />
              </Form>
            </Card>
          </div>
          <DomainList url={url} from={from} blocks={blocks} />
          <Card title="Suspended remote accounts">
            <SuspensionTable app={app} actors={suspended.items} />
            {suspended.pager}
            <Form intent="suspend" submit="Suspend">
              <Input name="account" label="Account" hint="A handle or URL." verbatim required />
            </Form>
          </Card>
        </>
      ),
    };
  },

  actions: {
    async block({ app }, form) {
      const { domain } = await blockDomain(app, form.text("domain"), form.text("comment"));
      return { notice: `${domain} is blocked.` };
    },

    async unblock({ app }, form) {
      await unblockDomain(app, form.text("domain"));
      return { notice: `The block of ${form.text("domain")} is lifted.` };
    },

    async import({ app }, form) {
      const report = await importBlocks(app, await readListInputs(form));
      return { result: <ImportReport {...report} /> };
    },

    async suspend({ app }, form) {
      const actor = await suspendActor(app, await accountAt(app, form.text("account")));
      return { notice: `@${handleOf(app, actor)} is suspended.` };
    },

    async lift({ app }, form) {
      await liftSuspension(app, form.text("id"));
      return { notice: "The suspension is lifted." };
    },
  },
};
