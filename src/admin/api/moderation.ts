import { createRoutes } from "../../platform/http.ts";

export const moderationRoutes = createRoutes();
