import { createRoutes } from "../../platform/http.ts";
import { assetRoutes } from "./assets/routes.ts";

export const pageRoutes = createRoutes().route("/", assetRoutes);
