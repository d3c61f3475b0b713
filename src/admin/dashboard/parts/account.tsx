import type { JSX } from "hono/jsx/jsx-runtime";
import * as z from "zod/mini";
import type { Actor } from "../../../accounts/actor.ts";
import type { NewAccount } from "../../../accounts/create.ts";
import { ACTOR_TYPES, type ActorType } from "../../../activitypub/types.ts";
import type { App } from "../../../platform/app.ts";
import { parseInput } from "../../../platform/input.ts";
import { Badge } from "../../../web/frame/index.ts";
import { existingAccount } from "../../existing-account.ts";
import { Input } from "../shell/forms.tsx";
import type { Visit } from "../shell/screen.ts";
import type { Submission } from "../shell/submission.ts";

export const ACCOUNTS = { href: "/admin/accounts", label: "Accounts" };

const TYPE_LABELS: Record<ActorType, string> = {
  Person: "Person",
  Service: "Bot (Service)",
  Group: "Group",
  Organization: "Organization",
  Application: "Application",
};

const TYPE = z.object({ type: z.optional(z.enum(ACTOR_TYPES)) });

export function accountHref({ username }: Pick<Actor, "username">): string {
  return `${ACCOUNTS.href}/${username}`;
}

export function UsernameInput({ app }: { app: App }): JSX.Element {
  return (
    <Input
      name="username"
      label="Username"
      hint={`The handle will be @username@${app.handleHost}. It cannot change later.`}
      autocomplete="off"
      verbatim
      required
    />
  );
}

export function PasswordInput(props: { hint: string; required?: boolean }): JSX.Element {
  return (
    <Input
      name="password"
      type="password"
      label="Password"
      hint={`At least 8 characters. ${props.hint}`}
      autocomplete="new-password"
      required={props.required}
    />
  );
}

/** The fields that `readProfile` reads. */
export function ProfileInputs({ actor, note }: { actor?: Actor; note?: string }): JSX.Element {
  return (
    <>
      <Input name="display_name" label="Display name" value={actor?.name} />
      <Input name="note" type="textarea" rows={3} label="Bio" value={note} />
      <Input
        name="type"
        type="select"
        label="Type"
        value={actor?.type}
        options={Object.entries(TYPE_LABELS).map(([value, label]) => ({ value, label }))}
      />
      <Input name="locked" type="checkbox" label="Approve each follower" checked={actor?.locked} />
    </>
  );
}

export function readProfile(form: Submission): Omit<NewAccount, "username" | "password"> {
  return {
    ...parseInput(TYPE, { type: form.text("type") || undefined }),
    name: form.text("display_name"),
    note: form.text("note"),
    locked: form.has("locked"),
  };
}

export function AccountBadges({ actor }: { actor: Actor }): JSX.Element {
  return (
    <div class="cluster">
      <Badge>{TYPE_LABELS[actor.type]}</Badge>
      {actor.locked ? <Badge>Locked</Badge> : null}
      {actor.memorial ? <Badge tone="info">Memorial</Badge> : null}
      {actor.movedTo ? <Badge tone="info">Moved</Badge> : null}
      {actor.suspended ? <Badge tone="danger">Suspended</Badge> : null}
    </div>
  );
}

/** The account that the screen's path names. */
export function accountOf({ app, params }: Visit): Promise<Actor> {
  return existingAccount(app, String(params.username));
}
