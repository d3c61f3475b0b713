import type { JSX } from "hono/jsx/jsx-runtime";
import { type Actor, handleOf } from "../../../accounts/actor.ts";
import type { App } from "../../../platform/app.ts";
import { Badge } from "../../frame/index.ts";
import { nameOf, profileHref } from "../account.ts";
import { excerptOf } from "../summary.ts";
import { richText } from "./emoji.tsx";

const TONES = ["success", "info", "warning", "danger"];
const KINDS: Partial<Record<Actor["type"], string>> = {
  Service: "Bot",
  Application: "Bot",
  Organization: "Organisation",
  Group: "Group",
};

interface PersonProps {
  app: App;
  actor: Actor;
}

/** Without a picture, an initial: a placeholder image would cost another invocation. */
export function Avatar({ actor }: { actor: Actor }): JSX.Element {
  if (actor.avatar) return <img class="avatar" src={actor.avatar} alt="" loading="lazy" />;
  const [initial = ""] = actor.username;
  const tone = TONES[(initial.charCodeAt(0) + actor.username.length) % TONES.length];
  return (
    <span class={`avatar tone-${tone}`} aria-hidden="true">
      {initial}
    </span>
  );
}

export function Name({ actor }: { actor: Actor }): JSX.Element {
  return <bdi class="name">{richText(nameOf(actor), actor.emojis)}</bdi>;
}

export function Kind({ actor }: { actor: Actor }): JSX.Element | null {
  const kind = KINDS[actor.type];
  return kind ? <Badge>{kind}</Badge> : null;
}

/** Picture, name and handle, as one link. */
export function Person({ app, actor }: PersonProps): JSX.Element {
  return (
    <a class="person" href={profileHref(actor)} rel={actor.host ? "nofollow" : undefined}>
      <Avatar actor={actor} />
      <Name actor={actor} />
      <span class="handle">@{handleOf(app, actor)}</span>
    </a>
  );
}

export function People({ app, actors }: { app: App; actors: Actor[] }): JSX.Element {
  return (
    <ul class="people">
      {actors.map((actor) => (
        <li>
          <Person app={app} actor={actor} />
          {actor.summary ? (
            <p dir="auto">{richText(excerptOf(actor.summary, 110), actor.emojis)}</p>
          ) : null}
        </li>
      ))}
    </ul>
  );
}
