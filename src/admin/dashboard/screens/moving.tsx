import { setAliases } from "../../../moving/aliases.ts";
import {
  exportFollows,
  followImportProgress,
  importFollows,
} from "../../../moving/follow-lists.ts";
import { cancelMove, moveOut } from "../../../moving/move-out.ts";
import { insist } from "../../../platform/input.ts";
import { Card, Notice } from "../../../web/frame/index.ts";
import { counted } from "../../../web/wording.ts";
import { csvDownload } from "../../list-files.ts";
import { ACCOUNTS, accountHref, accountOf } from "../parts/account.tsx";
import { ListInputs, readListInputs } from "../parts/list-file.tsx";
import { ImportReport, RowErrors } from "../parts/text.tsx";
import { Button, Form, Input } from "../shell/forms.tsx";
import type { Screen } from "../shell/screen.ts";

export const followsExportScreen: Screen = {
  path: `${ACCOUNTS.href}/:username/following.csv`,
  show: async (visit) =>
    csvDownload("following_accounts.csv", await exportFollows(visit.app, await accountOf(visit))),
};

export const movingScreen: Screen = {
  path: `${ACCOUNTS.href}/:username/moving`,

  async show(visit) {
    const account = await accountOf(visit);
    const { waiting, errors } = await followImportProgress(visit.app, account);
    return {
      title: "Moving house",
      lead: "Followers move with an account. Posts stay where they were written.",
      parent: { href: accountHref(account), label: `@${account.username}` },
      body: (
        <>
          <Card title="Bring your followers here">
            <p>Name your old account as an alias. Then start the move on its server.</p>
            <Form intent="aliases" submit="Save the aliases">
              <Input
                name="aliases"
                type="textarea"
                rows={2}
                label="Aliases"
                hint="Handles or URLs, one on each line."
                value={account.aliases.join("\n")}
                verbatim
              />
            </Form>
          </Card>
          <Card
            title="The accounts that you follow"
            actions={<a href={`${accountHref(account)}/following.csv`}>Export as CSV</a>}
          >
            {waiting > 0 ? (
              <Notice>{counted(waiting, "account")} still to be looked up and followed.</Notice>
            ) : null}
            <RowErrors errors={errors} />
            <Form intent="import" submit="Import and follow" upload>
              <ListInputs hint="Mastodon's following_accounts.csv, or a plain list of handles." />
            </Form>
          </Card>
          <Card title="Move away">
            {account.movedTo ? (
              <Notice title="This account has moved">
                <p>Its followers were sent to {account.movedTo}.</p>
                <Button intent="cancelMove">Take followers here again</Button>
              </Notice>
            ) : null}
            <p>First name this account as an alias of the new one, on the new server.</p>
            <Form intent="move" submit="Move the followers" tone="danger">
              <Input name="target" label="New account" hint="A handle or URL." verbatim required />
              <Input
                name="confirmation"
                type="checkbox"
                label="I know that followers who have moved do not come back"
                required
              />
            </Form>
          </Card>
        </>
      ),
    };
  },

  actions: {
    async aliases(visit, form) {
      await setAliases(visit.app, await accountOf(visit), form.list("aliases"));
      return { notice: "The aliases are saved." };
    },

    async import(visit, form) {
      const file = await readListInputs(form);
      const report = await importFollows(visit.app, await accountOf(visit), file);
      return { result: <ImportReport {...report} /> };
    },

    async move(visit, form) {
      insist(form.has("confirmation"), "Nothing was moved. Tick the box to confirm");
      await moveOut(visit.app, await accountOf(visit), form.text("target"));
      return { notice: "The followers' servers are being told of the move." };
    },

    async cancelMove(visit) {
      await cancelMove(visit.app, await accountOf(visit));
      return { notice: "The account takes followers again." };
    },
  },
};
