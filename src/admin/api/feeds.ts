import { createRoutes } from "../../platform/http.ts";

export const feedRoutes = createRoutes();
