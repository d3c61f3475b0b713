import type { JSX } from "hono/jsx/jsx-runtime";
import { Refusal } from "../../../platform/errors.ts";
import { type Diagnosis, diagnoseAddress, type StepName } from "../../../search/diagnose.ts";
import { Badge, Card, Field } from "../../../web/frame/index.ts";
import { Json, Said } from "../parts/text.tsx";
import { RefusalNotice, refusalIn } from "../shell/forms.tsx";
import type { Screen } from "../shell/screen.ts";

const OUTCOMES = {
  passed: { tone: "success", label: "Passed" },
  failed: { tone: "danger", label: "Failed" },
  skipped: { tone: "neutral", label: "Skipped" },
} as const;

const ADVICE: Record<StepName, string> = {
  WebFinger: "Check the spelling. If it is right, try the URL of the account's page instead.",
  Fetch:
    "A 401 or 403 means that the server blocks this one, or cannot fetch this one's key: " +
    "run `fedge doctor`. A 404 or 410 means that it is private or deleted.",
  Actor: "Without an actor that has an inbox, there is nobody to follow or to send to.",
  Key: "Posts can be sent to this account, but whatever it sends here is refused.",
};

function Steps({ steps, document }: Diagnosis): JSX.Element {
  return (
    <>
      <Card>
        <ol class="steps">
          {steps.map(({ name, outcome, detail }) => (
            <li class={`tone-${OUTCOMES[outcome].tone}`}>
              <div class="cluster">
                <h2>{name}</h2>
                <Badge tone={OUTCOMES[outcome].tone}>{OUTCOMES[outcome].label}</Badge>
              </div>
              <p>
                <Said>{detail}</Said>
              </p>
              {outcome === "failed" ? <p class="note">{ADVICE[name]}</p> : null}
            </li>
          ))}
        </ol>
      </Card>
      {document ? (
        <Card title="The document">
          <Json value={document} />
        </Card>
      ) : null}
    </>
  );
}

export const lookUpScreen: Screen = {
  path: "/admin/lookup",

  async show({ app, url }) {
    const address = url.searchParams.get("q")?.trim() ?? "";
    const answer = address ? await diagnoseAddress(app, address).catch(refusalIn) : null;
    return {
      title: "Look-up",
      lead: "See another server's account or post as this one does, and where that goes wrong.",
      body: (
        <>
          <form class="cluster" method="get" action={url.pathname}>
            <Field
              name="q"
              label="Handle or URL"
              placeholder="name@example.com"
              value={address}
              verbatim
              required
            />
            <button type="submit">Look up</button>
          </form>
          {answer instanceof Refusal ? (
            <RefusalNotice refusal={answer} />
          ) : (
            answer && <Steps {...answer} />
          )}
        </>
      ),
    };
  },
};
