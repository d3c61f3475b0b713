import type { JSX } from "hono/jsx/jsx-runtime";
import { exportPage } from "../../../backup/export.ts";
import { pageFileName } from "../../../backup/file-name.ts";
import { PAGE_LIMIT } from "../../../backup/page.ts";
import {
  abandonRestore,
  type RestoreStatus,
  restorePage,
  restoreStatus,
} from "../../../backup/restore.ts";
import { DAY } from "../../../platform/time.ts";
import { Card, Notice } from "../../../web/frame/index.ts";
import { grouped } from "../../../web/wording.ts";
import { Copy } from "../parts/text.tsx";
import { cookieHeaders, readCookie } from "../shell/cookies.ts";
import { Button, Form, Input } from "../shell/forms.tsx";
import type { Screen, Visit } from "../shell/screen.ts";

/** Where the next file begins, since a download cannot change the page that it came from. */
const CURSOR_COOKIE = "fedge-backup";
/** What it holds after the last file, before that file's name. No cursor has a colon. */
const AT_END = "end:";

async function download({ app, request }: Visit, cursor?: string): Promise<Response> {
  const { number, next, body } = await exportPage(app, cursor);
  const name = pageFileName(number);
  const cookie = { name: CURSOR_COOKIE, value: next ?? AT_END + name, lifetime: DAY };
  return new Response(body, {
    headers: [
      ["Content-Type", "application/octet-stream"],
      ["Content-Disposition", `attachment; filename="${name}"`],
      ["Cache-Control", "no-store"],
      ...cookieHeaders(app, request, cookie),
    ],
  });
}

function Restore({
  origin,
  state,
  next,
  done,
  total,
}: RestoreStatus & { origin: string }): JSX.Element {
  if (next === null) {
    return <p>This server is in use. A backup can be restored only into an empty one.</p>;
  }
  return (
    <>
      {state === "restoring" ? (
        <Notice tone="warning" title="A restore is under way">
          <p>
            {grouped(done)} of {grouped(total)} rows are in. Until the last one is, the server
            answers nobody else.
          </p>
          <Button intent="abandon" danger>
            Abandon it, and empty the server
          </Button>
        </Notice>
      ) : null}
      <p>This command restores a whole backup, or goes on from where one stopped:</p>
      <Copy>{`FEDGE_URL=${origin} npx fedge restore backup/`}</Copy>
      <p>A small backup can also be sent from here, a file at a time.</p>
      <Form intent="restore" submit="Restore this page" upload>
        <Input name="page" type="file" label={`The file ${pageFileName(next)}`} required />
      </Form>
    </>
  );
}

export const backupScreen: Screen = {
  path: "/admin/backup",

  show: async ({ app }) => ({
    title: "Backup",
    lead: "Everything on this server, with its media and keys, as files that you keep.",
    body: (
      <>
        <Card title="Export">
          <p>
            Run this in your server's folder, with the admin token in <code>FEDGE_ADMIN_TOKEN</code>
            :
          </p>
          <Copy>{`FEDGE_URL=${app.origin} npx fedge export backup/`}</Copy>
          <p>
            A small backup can also be saved from here, a file at a time. Save the first, then the
            next into the same folder until this page says that there is no more.
          </p>
          <div class="cluster">
            <Button intent="export">Save the first file</Button>
            <Button intent="export-next">Save the next file</Button>
          </div>
          <p class="note">
            It holds private keys and direct messages, unencrypted. Keep it as you keep the token.
          </p>
        </Card>
        <Card title="Restore">
          <Restore origin={app.origin} {...(await restoreStatus(app))} />
        </Card>
      </>
    ),
  }),

  actions: {
    export: (visit) => download(visit),

    async "export-next"(visit) {
      const cursor = readCookie(visit.app, visit.request, CURSOR_COOKIE);
      if (!cursor?.startsWith(AT_END)) return download(visit, cursor ?? undefined);
      // The server cannot see a download that was cancelled.
      const files = `${pageFileName(1)} to ${cursor.slice(AT_END.length)}`;
      return { notice: `There is no more. The backup is complete if you have all of ${files}.` };
    },

    async restore({ app }, form) {
      const { next } = await restorePage(app, await form.bytes("page", PAGE_LIMIT));
      if (next === null) return { notice: "The restore is complete.", to: "/admin" };
      return { notice: `Send ${pageFileName(next)} next.` };
    },

    async abandon({ app }) {
      await abandonRestore(app);
      return { notice: "The restore is abandoned, and the server is empty." };
    },
  },
};
