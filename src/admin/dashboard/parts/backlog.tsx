import type { JSX } from "hono/jsx/jsx-runtime";
import { isOpen } from "../../../activitypub/addressing.ts";
import type { Backlog, HostBacklog } from "../../../delivery/overview.ts";
import type { Delivery } from "../../../delivery/retries.ts";
import { type PostProgress, PROGRESS_DAYS } from "../../../posts/local/progress.ts";
import type { Post } from "../../../posts/post.ts";
import { Badge, EmptyState, Table, Time } from "../../../web/frame/index.ts";
import { summaryOf } from "../../../web/pages/summary.ts";
import { counted, grouped } from "../../../web/wording.ts";
import { Button } from "../shell/forms.tsx";
import { Said, Tile } from "./text.tsx";

export const DELIVERIES = "/admin/deliveries";

const EXCERPT_LENGTH = 90;

function failuresHref(filter: Record<string, string>): string {
  return `${DELIVERIES}?${new URLSearchParams(filter)}#failures`;
}

export function BacklogTiles({ waiting, retrying, failed }: Backlog): JSX.Element {
  return (
    <>
      <Tile count={waiting} label="waiting to be sent" tone="info" href={`${DELIVERIES}#hosts`} />
      <Tile
        count={retrying}
        label="being retried"
        tone="warning"
        href={failuresHref({ show: "retrying" })}
      />
      <Tile count={failed} label="failed" tone="danger" href={failuresHref({ show: "failed" })} />
    </>
  );
}

function BacklogBadges({ waiting, retrying, failed }: Backlog): JSX.Element {
  return (
    <>
      {waiting > 0 ? <Badge tone="info">{grouped(waiting)} waiting</Badge> : null}
      {retrying > 0 ? <Badge tone="warning">{grouped(retrying)} retrying</Badge> : null}
      {failed > 0 ? <Badge tone="danger">{grouped(failed)} failed</Badge> : null}
    </>
  );
}

/** The remote's status and message, or why there was none. */
export function Answer(props: Pick<Delivery, "lastStatus" | "lastError">): JSX.Element | null {
  const { lastStatus, lastError } = props;
  if (lastError === null) return null;
  const status = `HTTP ${lastStatus}`;
  return (
    <Said>
      {lastStatus === null ? null : <strong>{status} </strong>}
      {lastError === status ? null : lastError}
    </Said>
  );
}

export function Tries({ attempts, nextAttemptAt }: Delivery): JSX.Element {
  const tries = counted(attempts, "try", "tries");
  if (nextAttemptAt === null) return <span class="note">Gave up after {tries}</span>;
  return (
    <span class="note">
      {tries}; the next{" "}
      {nextAttemptAt > Date.now() ? <Time value={nextAttemptAt} format="relative" /> : "is due"}
    </span>
  );
}

/** The admin is not among those that a private post was written for. */
function labelOf(post: Post): string {
  if (isOpen(post.visibility)) return post.title || summaryOf(post, EXCERPT_LENGTH) || "A post";
  return post.visibility === "direct" ? "A direct message" : "A followers-only post";
}

function PostRow({ post, username, hasRemoteAudience, backlog }: PostProgress): JSX.Element {
  const label = labelOf(post);
  const troubled = backlog ? backlog.retrying + backlog.failed : 0;
  return (
    <li>
      <div class="spread">
        <div class="main">
          <bdi>{isOpen(post.visibility) ? <a href={post.url ?? post.uri}>{label}</a> : label}</bdi>
          <span class="note">
            @{username} · <Time value={post.createdAt} format="relative" />
          </span>
        </div>
        <div class="cluster">
          {backlog ? (
            <BacklogBadges {...backlog} />
          ) : hasRemoteAudience ? (
            <Badge tone="success">Delivered</Badge>
          ) : (
            <Badge>No audience on other servers</Badge>
          )}
          {troubled > 0 ? (
            <Button intent="retryPost" values={{ post: post.id }} about={label} at={DELIVERIES}>
              Retry
            </Button>
          ) : null}
        </div>
      </div>
      {backlog && troubled > 0 ? (
        <ul class="setbacks">
          {backlog.samples.map((delivery) => (
            <li>
              <strong>{delivery.host}</strong> {delivery.type === "Update" ? "(the edit) " : null}
              <Answer {...delivery} />
              <Tries {...delivery} />
            </li>
          ))}
          {troubled > backlog.samples.length ? (
            <li>
              <a href={failuresHref({ post: post.id })}>See all {grouped(troubled)}</a>
            </li>
          ) : null}
        </ul>
      ) : null}
    </li>
  );
}

export function PostList({ posts }: { posts: PostProgress[] }): JSX.Element {
  if (posts.length === 0)
    return <EmptyState title={`No posts in the last ${PROGRESS_DAYS} days`} />;
  return (
    <ul class="rows posts">
      {posts.map((progress) => (
        <PostRow {...progress} />
      ))}
    </ul>
  );
}

export function HostTable({ hosts }: { hosts: HostBacklog[] }): JSX.Element {
  return (
    <Table
      caption="Hosts"
      rows={hosts}
      empty="Nothing is waiting for any host"
      columns={[
        {
          label: "Host",
          cell: ({ host, failingSince }) => (
            <>
              <a href={failuresHref({ host })}>{host}</a>
              {failingSince === null ? null : (
                <span class="note">
                  Began failing <Time value={failingSince} format="relative" />
                </span>
              )}
            </>
          ),
        },
        {
          label: "Deliveries",
          cell: (host) => (
            <div class="cluster">
              <BacklogBadges {...host} />
            </div>
          ),
        },
        { label: "Last answer", cell: (host) => <Answer {...host} /> },
        {
          label: "Action",
          align: "end",
          cell: ({ host, retrying, failed }) =>
            retrying + failed > 0 ? (
              <Button intent="retryHost" values={{ host }} about={host} at={DELIVERIES}>
                Retry
              </Button>
            ) : null,
        },
      ]}
    />
  );
}
