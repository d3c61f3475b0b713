import core from "../../../migrations/0001_core.sql";
import clientApi from "../../../migrations/0002_client_api.sql";
import relayAndGroups from "../../../migrations/0003_relay_and_groups.sql";
import notify from "../../../migrations/0004_notify.sql";
import moderation from "../../../migrations/0005_moderation.sql";
import botsAndFeeds from "../../../migrations/0006_bots_and_feeds.sql";
import traces from "../../../migrations/0007_traces.sql";
import crowds from "../../../migrations/0008_crowds.sql";

/** Every file in `migrations/`, in order, under the name that Wrangler records for it. */
export const MIGRATIONS: Record<string, string> = {
  "0001_core.sql": core,
  "0002_client_api.sql": clientApi,
  "0003_relay_and_groups.sql": relayAndGroups,
  "0004_notify.sql": notify,
  "0005_moderation.sql": moderation,
  "0006_bots_and_feeds.sql": botsAndFeeds,
  "0007_traces.sql": traces,
  "0008_crowds.sql": crowds,
};
