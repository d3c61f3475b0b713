-- For lists that a crowd makes long, so that a page of one reads no more than the page.
CREATE INDEX likes_by_post ON likes (post_id, id);
CREATE INDEX posts_boosts_in_order ON posts (boost_of_id, id) WHERE boost_of_id IS NOT NULL;
CREATE INDEX blocks_in_order ON blocks (actor_id, id);
CREATE INDEX mutes_in_order ON mutes (actor_id, id);

-- Any type of notification may be buried under the others, not only a mention.
DROP INDEX notifications_mentions;
CREATE INDEX notifications_by_type ON notifications (account_id, type, id);

-- For finding the few among the many. Only those few cost a written row.
CREATE INDEX posts_local_boosts ON posts (boost_of_id, author_id) WHERE boost_of_id IS NOT NULL AND local;
CREATE INDEX actors_domain_blocked ON actors (id) WHERE domain_blocked;
