// Each runtime has its own TextDecoder, so the same tests run in both.
import "./decode.test.ts";
