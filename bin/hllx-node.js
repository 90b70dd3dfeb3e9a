#!/usr/bin/env node
// Runs a script on the Node that hllx uses. npm puts that Node first for its scripts, but pnpm does not.
import { chooseNode } from "./choose-node.js";
import { restart } from "./restart.js";

restart(chooseNode(), process.argv.slice(2));
