import { createRoutes } from "../platform/http.ts";

export const relayPageRoutes = createRoutes();
