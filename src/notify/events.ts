import { defineEvent } from "../platform/work/events.ts";
import type { ReceivedNotification } from "../validation/index.ts";
import type { Service } from "./services.ts";

export interface NotificationReceived {
  /** For `findNotification`, once the change has committed. */
  id: string;
  /** Only a registered service's notification may cause anything to be sent. */
  registered: boolean;
  service: Service | null;
  pattern: string | null;
  view: ReceivedNotification;
}

/** The inbox has taken a notification. Emitted in the change that stores it, and not for a repeat. */
export const notificationReceived = defineEvent<NotificationReceived>("notification received");
