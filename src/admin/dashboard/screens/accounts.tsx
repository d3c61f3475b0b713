import { handleOf } from "../../../accounts/actor.ts";
import { createAccount } from "../../../accounts/create.ts";
import { listAccounts } from "../../../accounts/list.ts";
import { Card, Table } from "../../../web/frame/index.ts";
import { grouped } from "../../../web/wording.ts";
import {
  ACCOUNTS,
  AccountBadges,
  accountHref,
  PasswordInput,
  ProfileInputs,
  readProfile,
  UsernameInput,
} from "../parts/account.tsx";
import { paged } from "../parts/paging.tsx";
import { Form } from "../shell/forms.tsx";
import type { Screen } from "../shell/screen.ts";

export const accountsScreen: Screen = {
  path: ACCOUNTS.href,

  async show({ app, url }) {
    const { items, pager } = await paged(url, {
      read: (page) => listAccounts(app, page),
      cursorOf: ({ actor }) => actor.id,
    });
    return {
      title: "Accounts",
      lead: "The people, bots and groups of this server.",
      body: (
        <>
          <Table
            caption="Accounts"
            rows={items.map(({ actor }) => actor)}
            empty="No accounts yet"
            columns={[
              {
                label: "Account",
                cell: (actor) => (
                  <>
                    <a href={accountHref(actor)}>@{actor.username}</a>
                    <bdi class="note">{actor.name}</bdi>
                  </>
                ),
              },
              { label: "Type", cell: (actor) => <AccountBadges actor={actor} /> },
              { label: "Followers", align: "end", cell: (actor) => grouped(actor.followersCount) },
              { label: "Posts", align: "end", cell: (actor) => grouped(actor.postsCount) },
            ]}
          />
          {pager}
          <Card title="New account">
            <Form intent="create" submit="Create the account">
              <UsernameInput app={app} />
              <PasswordInput hint="Leave it empty for a bot or a group that needs no app." />
              <ProfileInputs />
            </Form>
          </Card>
        </>
      ),
    };
  },

  actions: {
    async create({ app }, form) {
      const { actor } = await createAccount(app, {
        ...readProfile(form),
        username: form.text("username"),
        password: form.raw("password") || undefined,
      });
      return { notice: `@${handleOf(app, actor)} is ready.`, to: accountHref(actor) };
    },
  },
};
