import { callTrials } from "./calls.ts";
import { copybookTrials } from "./copybooks.ts";
import { inputTrials } from "./inputs.ts";
import { rexxTrials } from "./rexx.ts";

export const trials = [...callTrials, ...rexxTrials, ...inputTrials, ...copybookTrials];
