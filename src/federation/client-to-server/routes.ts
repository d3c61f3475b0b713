import { createRoutes } from "../../platform/http.ts";

export const clientToServerRoutes = createRoutes();
