import { testPeer } from "./self-test.ts";

testPeer();
