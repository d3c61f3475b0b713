// Which replies a home or a list shows. Each function gives a condition on the post `p`.

import { type Sql, sql } from "../platform/db/sql.ts";
import type { Post } from "../posts/post.ts";

/** A condition on the id of an actor. */
type ActorTest = (id: Sql) => Sql;

function addresses(test: ActorTest): Sql {
  return sql`EXISTS (SELECT 1 FROM json_each(p.recipients) named
    CROSS JOIN actors addressee ON addressee.uri = named.value WHERE ${test(sql`addressee.id`)})`;
}

/**
 * It is no reply, or it addresses the reader, or it answers the reader, its own author or someone
 * `welcome`. A parent that is not stored counts as written by those whom the reply addresses: by
 * its own author, if nobody.
 */
export function concerns(reader: Sql | string, welcome: ActorTest): Sql {
  const counts: ActorTest = (id) => sql`(${id} IN (p.author_id, ${reader}) OR ${welcome(id)})`;
  return sql`(p.in_reply_to IS NULL
    OR coalesce(
      (SELECT ${counts(sql`parent.author_id`)} FROM posts parent WHERE parent.uri = p.in_reply_to),
      p.recipients = '[]' OR ${addresses(counts)})
    OR ${addresses((id) => sql`${id} = ${reader}`)})`;
}

/** It is `post`, or a reply that came before it and can only now be judged by its parent. */
export function isOrAnswers({ id, uri }: Post): Sql {
  return sql`(p.id = ${id} OR p.in_reply_to = ${uri})`;
}
