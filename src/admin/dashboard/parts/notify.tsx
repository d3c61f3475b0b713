import type { JSX } from "hono/jsx/jsx-runtime";
import { type Message, SELF } from "../../../notify/messages.ts";
import type { RequestState } from "../../../notify/states.ts";
import { type ErrorTree, flatten } from "../../../validation/findings.ts";
import { Badge, type Tone } from "../../../web/frame/index.ts";
import { Said } from "./text.tsx";

export const NOTIFY = { href: "/admin/notify", label: "Notify" };

const FINDINGS_SHOWN = 50;

const TONES: Record<RequestState, Tone> = {
  requested: "warning",
  "tentatively-accepted": "info",
  "tentatively-rejected": "info",
  accepted: "success",
  rejected: "danger",
  withdrawn: "neutral",
  announced: "success",
};

/** `request-review` as "Request review". */
export function inWords(name: string | null): string {
  if (name === null) return "Unknown pattern";
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("-", " ");
}

export function threadHref({ threadId }: Pick<Message, "threadId">): string {
  return `${NOTIFY.href}/threads/${threadId}`;
}

export function otherEnd({ sender, origin, target }: Message): string {
  return sender === SELF ? `To ${target}` : `From ${origin}`;
}

export function StateBadge({ state }: Pick<Message, "state">): JSX.Element | null {
  return state && <Badge tone={TONES[state]}>{inWords(state)}</Badge>;
}

export function Findings({ tree }: { tree: ErrorTree }): JSX.Element | null {
  const findings = flatten(tree).slice(0, FINDINGS_SHOWN);
  if (findings.length === 0) return null;
  return (
    <ul class="setbacks">
      {findings.map(({ path, message }) => (
        <li>
          <Said>{path}</Said> {message}
        </li>
      ))}
    </ul>
  );
}
