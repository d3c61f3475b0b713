// The package's entry exports all of this, so every name here is public for good.

export type { Hooks } from "./hooks.ts";
export { markdown, text } from "./text.ts";
export type {
  Account,
  Attachment,
  Bot,
  ListOptions,
  Notification,
  Post,
  PostOptions,
  Server,
  State,
  Text,
  TextValue,
  Visibility,
} from "./types.ts";
