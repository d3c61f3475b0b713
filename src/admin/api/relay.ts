import { createRoutes } from "../../platform/http.ts";

export const relayRoutes = createRoutes();
