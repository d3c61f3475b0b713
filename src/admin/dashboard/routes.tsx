import { Refusal } from "../../platform/errors.ts";
import { createRoutes } from "../../platform/http.ts";
import { accountScreen } from "./screens/account.tsx";
import { accountsScreen } from "./screens/accounts.tsx";
import { activitiesScreen, traceScreen } from "./screens/activities.tsx";
import { backupScreen } from "./screens/backup.tsx";
import { blocksExportScreen, blocksScreen } from "./screens/blocks.tsx";
import { deliveriesScreen } from "./screens/deliveries.tsx";
import { emojiScreen } from "./screens/emoji.tsx";
import { feedsScreen } from "./screens/feeds.tsx";
import { openInAppScreen } from "./screens/first-run.tsx";
import { lookUpScreen } from "./screens/look-up.tsx";
import { followsExportScreen, movingScreen } from "./screens/moving.tsx";
import { notifyScreen } from "./screens/notify.tsx";
import { sendScreen, threadScreen } from "./screens/notify-thread.tsx";
import { overviewScreen } from "./screens/overview.tsx";
import { relayScreen } from "./screens/relay.tsx";
import { reportScreen, reportsScreen } from "./screens/reports.tsx";
import type { Screen } from "./shell/screen.ts";
import { serve } from "./shell/serve.ts";

const SCREENS: Screen[] = [
  overviewScreen,
  accountsScreen,
  accountScreen,
  openInAppScreen,
  movingScreen,
  followsExportScreen,
  emojiScreen,
  backupScreen,
  deliveriesScreen,
  activitiesScreen,
  traceScreen,
  lookUpScreen,
  reportsScreen,
  reportScreen,
  blocksScreen,
  blocksExportScreen,
  feedsScreen,
  relayScreen,
  notifyScreen,
  threadScreen,
  sendScreen,
  {
    path: "/admin/*",
    show: () => Promise.reject(new Refusal(404, "The dashboard has no such page")),
  },
];

export const dashboardRoutes = createRoutes();

for (const screen of SCREENS) {
  dashboardRoutes.on(["GET", "POST"], screen.path, (c) => serve(screen, c));
}
