import type { Usage } from "../../accounts/list.ts";
import { PROFILE_LIMITS } from "../../accounts/profile-text.ts";
import { SUPPORTED_MEDIA_TYPES } from "../../media/inspect/index.ts";
import { type App, siteName } from "../../platform/app.ts";
import { MEDIA_LIMIT } from "../../platform/net/body.ts";
import { VERSION } from "../../platform/version.ts";
import { POST_LIMITS } from "../../posts/local/compose.ts";
import { PIN_LIMIT } from "../../posts/pins.ts";

// From 4.3 Ice Cubes asks for grouped notifications with no fallback, and so does Phanpy from
// `api_versions` 2. Mastodon.py would take a number after a `+` for the version.
const ADVERTISED_VERSION = `4.2.0 (compatible; Fedge ${VERSION})`;

/** Nothing is resized here. Apps shrink what is larger than these before they upload it. */
const IMAGE_PIXELS = 4096 * 4096;
const VIDEO_PIXELS = 3840 * 2160;

function configuration(): object {
  return {
    accounts: {
      max_featured_tags: 0,
      max_pinned_statuses: PIN_LIMIT,
      max_profile_fields: PROFILE_LIMITS.fields,
    },
    statuses: {
      max_characters: POST_LIMITS.note,
      max_media_attachments: POST_LIMITS.attachments,
      characters_reserved_per_url: 23,
      supported_mime_types: ["text/plain", "text/markdown"],
    },
    media_attachments: {
      supported_mime_types: SUPPORTED_MEDIA_TYPES,
      image_size_limit: MEDIA_LIMIT,
      image_matrix_limit: IMAGE_PIXELS,
      video_size_limit: MEDIA_LIMIT,
      video_frame_rate_limit: 120,
      video_matrix_limit: VIDEO_PIXELS,
    },
    polls: {
      max_options: POST_LIMITS.pollOptions,
      max_characters_per_option: POST_LIMITS.pollOption,
      min_expiration: 60,
      max_expiration: POST_LIMITS.longestPollSeconds,
    },
  };
}

function shared(app: App): object {
  return {
    title: siteName(app),
    description: app.config.siteDescription,
    version: ADVERTISED_VERSION,
    languages: ["en"],
    rules: [],
  };
}

function thumbnailOf(app: App): string {
  return `${app.origin}/assets/thumbnail.png`;
}

export function instanceV1Entity(app: App, usage: Usage, peers: number): object {
  return {
    ...shared(app),
    uri: app.handleHost,
    short_description: app.config.siteDescription,
    email: app.config.contactEmail,
    // Elk reads into it. Without `streaming_api`, apps poll.
    urls: {},
    stats: { user_count: usage.accounts, status_count: usage.posts, domain_count: peers },
    thumbnail: thumbnailOf(app),
    registrations: false,
    approval_required: false,
    invites_enabled: false,
    configuration: configuration(),
    contact_account: null,
    // Not Mastodon's. Without it, toot offers to translate.
    translation: { enabled: false },
  };
}

export function instanceV2Entity(app: App, usage: Usage): object {
  return {
    ...shared(app),
    domain: app.handleHost,
    source_url: app.origin,
    api_versions: { mastodon: 1 },
    usage: { users: { active_month: usage.activeMonth } },
    thumbnail: { url: thumbnailOf(app) },
    configuration: { ...configuration(), urls: {}, translation: { enabled: false } },
    registrations: { enabled: false, approval_required: false, message: null, url: null },
    contact: { email: app.config.contactEmail, account: null },
  };
}
