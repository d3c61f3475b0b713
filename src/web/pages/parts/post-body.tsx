import type { JSX } from "hono/jsx/jsx-runtime";
import type { Emoji, Poll } from "../../../activitypub/types.ts";
import { showsTotals } from "../../../posts/document.ts";
import type { Post } from "../../../posts/post.ts";
import { Facts, Time } from "../../frame/index.ts";
import { counted } from "../../wording.ts";
import { excerptOf } from "../summary.ts";
import { Attachments, LinkCard } from "./attachments.tsx";
import { richHtml, richText } from "./emoji.tsx";

/** Room for the longest local note with its links. */
const LONGEST_IN_A_LIST = 12_000;

function PollBars({ poll, emojis }: { poll: Poll; emojis: Emoji[] }): JSX.Element {
  const { options, multiple, voters, endsAt } = poll;
  const votes = options.reduce((sum, option) => sum + option.votes, 0);
  // Where each voter may choose several, a share is of the voters.
  const whole = multiple && voters ? voters : votes;
  const most = Math.max(1, ...options.map((option) => option.votes));
  return (
    <div class="poll">
      <ul>
        {options.map(({ title, votes }) => {
          const label = <bdi>{richText(title, emojis)}</bdi>;
          if (!showsTotals(poll)) return <li>{label}</li>;
          const share = Math.min(100, Math.round((100 * votes) / (whole || 1)));
          return (
            <li class={votes === most ? "leading" : undefined}>
              {label} <span>{share}%</span>
              <meter min={0} max={100} value={share} aria-label={title} />
            </li>
          );
        })}
      </ul>
      <p class="muted small">
        {counted(whole, multiple && voters ? "voter" : "vote")}
        {endsAt === null ? null : (
          <>
            {endsAt <= Date.now() ? " · Closed " : " · Closes "}
            <Time value={endsAt} format="relative" />
          </>
        )}
      </p>
    </div>
  );
}

function EventFacts({ event }: { event: NonNullable<Post["event"]> }): JSX.Element {
  const facts = {
    Starts: event.startsAt !== null && <Time value={event.startsAt} />,
    Ends: event.endsAt !== null && <Time value={event.endsAt} />,
    Place: event.place,
  };
  return <Facts of={facts} class="event" />;
}

interface BodyProps {
  post: Post;
  /** Where the whole post is. Given in a list, which shows only the start of a long one. */
  more?: string;
}

function Words({ post, more }: BodyProps): JSX.Element | null {
  const { content, emojis } = post;
  if (content === "") return null;
  const isCut = more && (post.type === "Article" || content.length > LONGEST_IN_A_LIST);
  return (
    <div class="prose" lang={post.language ?? undefined}>
      {isCut ? (
        <p>
          {richText(excerptOf(content, 280), emojis)}{" "}
          <a class="read-on" href={more} lang="en">
            Read on
          </a>
        </p>
      ) : (
        richHtml(content, emojis)
      )}
    </div>
  );
}

/** All that a post says, but for its title. A content warning folds it. */
export function PostBody({ post, more }: BodyProps): JSX.Element {
  const body = (
    <div class="post-body">
      {post.event ? <EventFacts event={post.event} /> : null}
      <Words post={post} more={more} />
      {post.link ? <LinkCard url={post.link} /> : null}
      {post.poll ? <PollBars poll={post.poll} emojis={post.emojis} /> : null}
      <Attachments post={post} />
    </div>
  );
  if (!post.contentWarning) return body;
  return (
    <details class="fold">
      <summary>
        <span>
          <small>Content warning</small> <bdi>{richText(post.contentWarning, post.emojis)}</bdi>
        </span>
      </summary>
      {body}
    </details>
  );
}
