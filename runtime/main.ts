#!/usr/bin/env node
import { main } from "./cli/main.ts";
import { tuneEngine } from "./kernel/tune.ts";

tuneEngine();
process.exitCode = await main(process.argv.slice(2));
