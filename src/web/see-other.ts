/** After a form: the browser loads `location`, so that reloading does not send the form again. */
export function seeOther(location: string, cookies: [string, string][] = []): Response {
  return new Response(null, {
    status: 303,
    headers: [["Location", location], ["Cache-Control", "no-store"], ...cookies],
  });
}
