import { callTrials } from "./calls.ts";
import { cobolTrials } from "./cobol.ts";
import { copybookTrials } from "./copybooks.ts";
import { inputTrials } from "./inputs.ts";
import { rexxTrials } from "./rexx.ts";
import { settingsTrials } from "./settings.ts";

export const trials = [
  ...callTrials,
  ...rexxTrials,
  ...inputTrials,
  ...settingsTrials,
  ...copybookTrials,
  ...cobolTrials,
];
