import type { JSX } from "hono/jsx/jsx-runtime";
import { type Actor, handleOf } from "../../../accounts/actor.ts";
import type { App } from "../../../platform/app.ts";
import { Field } from "../../frame/index.ts";
import { isGroup } from "../account.ts";

/** A page with the form must allow where its answer leads, which may be any server. */
export function followTargets(app: App): string[] {
  return app.config.allowPrivateAddresses ? ["https:", "http:"] : ["https:"];
}

export function followVerb(account: Actor): string {
  return isGroup(account) ? "Join" : "Follow";
}

interface FormProps {
  app: App;
  account: Actor;
  typed?: string;
  error?: string;
}

export function FollowForm({ app, account, typed, error }: FormProps): JSX.Element {
  return (
    <div class="follow-form">
      <form class="cluster" method="post" action={`/@${account.username}/follow`}>
        <Field
          name="handle"
          label="Your handle or server"
          placeholder="you@example.social"
          value={typed}
          error={error}
          required
          verbatim
        />
        <button type="submit">Continue</button>
      </form>
      <p class="muted small">
        Your own server asks you to confirm. Or search for{" "}
        <code class="copy">@{handleOf(app, account)}</code> in your app, and follow it there.
        {account.locked ? " Each request waits for approval." : null}
      </p>
    </div>
  );
}
