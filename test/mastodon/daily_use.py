"""A day with Mastodon.py, for clients.node.test.ts. Prints what it saw as JSON."""

import json
import sys

from mastodon import Mastodon

origin, picture, friend_post = sys.argv[1:]
client_id, client_secret = Mastodon.create_app("Script", api_base_url=origin)
api = Mastodon(client_id, client_secret, api_base_url=origin)
print(api.auth_request_url(), flush=True)
api.log_in(code=input())

api.status_post("With a picture", media_ids=[api.media_post(picture, description="A hedge")])
friend = api.status(friend_post)
# With a poll the body is JSON, in which some versions send the id as a number.
api.status_post("A reply", in_reply_to_id=friend.id, poll=api.make_poll(["Yes", "No"], 600))
api.status_favourite(friend)
# A GET with a JSON body.
assert [item.id for item in api.account_familiar_followers(friend.account.id)] == [friend.account.id]

pages = []
page = api.timeline_home(limit=2)
while page:
    pages.append([str(status.id) for status in page])
    page = api.fetch_next(page)

print(json.dumps({"pages": pages, "notifications": [item.type for item in api.notifications()]}))
