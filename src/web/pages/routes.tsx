import { createRoutes } from "../../platform/http.ts";

export const pageRoutes = createRoutes();
