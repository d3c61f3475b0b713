import { handleOf } from "../../../accounts/actor.ts";
import { deleteAccount } from "../../../accounts/delete.ts";
import { settingsOf } from "../../../accounts/settings.ts";
import { findBearer, issueAdminMadeToken, revokeAccountToken } from "../../../accounts/tokens.ts";
import { type AccountEdit, updateAccount } from "../../../accounts/update.ts";
import { insist } from "../../../platform/input.ts";
import { perform } from "../../../platform/work/change.ts";
import { Card } from "../../../web/frame/index.ts";
import { counted } from "../../../web/wording.ts";
import {
  ACCOUNTS,
  AccountBadges,
  accountHref,
  accountOf,
  PasswordInput,
  ProfileInputs,
  readProfile,
} from "../parts/account.tsx";
import { NewToken } from "../parts/text.tsx";
import { Button, Form, Input } from "../shell/forms.tsx";
import type { Outcome, Screen, Visit } from "../shell/screen.ts";

async function edit(visit: Visit, changes: AccountEdit, notice: string): Promise<Outcome> {
  await updateAccount(visit.app, await accountOf(visit), changes);
  return { notice };
}

export const accountScreen: Screen = {
  path: `${ACCOUNTS.href}/:username`,

  async show(visit) {
    const { app } = visit;
    const actor = await accountOf(visit);
    const { note, passwordHash } = await settingsOf(app, actor.id);
    return {
      title: `@${actor.username}`,
      lead: `@${handleOf(app, actor)} has ${counted(actor.followersCount, "follower")} and ${counted(actor.postsCount, "public post")}.`,
      parent: ACCOUNTS,
      body: (
        <>
          <div class="spread">
            <AccountBadges actor={actor} />
            <div class="cluster">
              <a class="button secondary small" href={actor.url ?? actor.uri}>
                Public page
              </a>
              <a class="button secondary small" href={`${accountHref(actor)}/app`}>
                Open in an app
              </a>
              <a class="button secondary small" href={`${accountHref(actor)}/moving`}>
                Moving house
              </a>
            </div>
          </div>
          <div class="grid">
            <Card title="Profile">
              <Form intent="profile" submit="Save the profile">
                <ProfileInputs actor={actor} note={note} />
                <Input name="memorial" type="checkbox" label="Memorial" checked={actor.memorial} />
              </Form>
            </Card>
            <Card title="Access" id="access">
              <Form intent="password" submit="Set the password" tone="secondary">
                <PasswordInput
                  hint={passwordHash ? "It replaces the present one." : "There is none yet."}
                  required
                />
              </Form>
              <hr />
              <p class="note">A token lets a script use the client API as this account.</p>
              <Button intent="issueToken">Make a token</Button>
              <Form intent="revokeToken" submit="Revoke it" tone="secondary">
                <Input
                  name="revoked"
                  type="password"
                  label="A token to revoke"
                  autocomplete="off"
                  required
                />
              </Form>
            </Card>
          </div>
          <div class="grid">
            <Card title="Suspension">
              <p>A suspended account is hidden, and cannot sign in or post. Nothing is deleted.</p>
              {actor.suspended ? (
                <Button intent="restore">Lift the suspension</Button>
              ) : (
                <Button intent="suspend" danger>
                  Suspend
                </Button>
              )}
            </Card>
            <Card title="Deletion">
              <p>
                Its posts and followers go for ever, other servers are told, and the name can never
                be used again.
              </p>
              <Form intent="delete" submit="Delete for ever" tone="danger">
                <Input
                  name="confirmation"
                  label={`Type ${actor.username} to confirm`}
                  autocomplete="off"
                  verbatim
                  required
                />
              </Form>
            </Card>
          </div>
        </>
      ),
    };
  },

  actions: {
    profile: (visit, form) =>
      edit(
        visit,
        { ...readProfile(form), memorial: form.has("memorial") },
        "The profile is saved.",
      ),
    password: (visit, form) =>
      edit(visit, { password: form.raw("password") }, "The password is set."),
    suspend: (visit) => edit(visit, { suspended: true }, "The account is suspended."),
    restore: (visit) => edit(visit, { suspended: false }, "The suspension is lifted."),

    async issueToken(visit) {
      const { id, username } = await accountOf(visit);
      const token = await perform(visit.app, (change) => issueAdminMadeToken(change, id));
      return { result: <NewToken token={token}>It acts as @{username}.</NewToken> };
    },

    async revokeToken(visit, form) {
      const { id, username } = await accountOf(visit);
      const token = form.text("revoked");
      const bearer = await findBearer(visit.app, token);
      insist(bearer?.accountId === id, `That is not a token of @${username}`);
      await perform(visit.app, (change) => revokeAccountToken(change, id, token));
      return { notice: "The token is revoked." };
    },

    async delete(visit, form) {
      const actor = await accountOf(visit);
      insist(
        form.text("confirmation").toLowerCase() === actor.username.toLowerCase(),
        `Nothing was deleted. To confirm, type ${actor.username}`,
      );
      await deleteAccount(visit.app, actor);
      return { notice: `@${actor.username} is deleted.`, to: ACCOUNTS.href };
    },
  },
};
