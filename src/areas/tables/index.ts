import { aprv } from "./aprv.ts";
import { audt } from "./audt.ts";
import { buld } from "./buld.ts";
import { ckot } from "./ckot.ts";
import { frez } from "./frez.ts";
import { ftlr } from "./ftlr.ts";
import { pcre } from "./pcre.ts";
import { prdm } from "./prdm.ts";
import { pupd } from "./pupd.ts";
import { rcki } from "./rcki.ts";
import { rvrt } from "./rvrt.ts";
import { scrn } from "./scrn.ts";
import { stdl } from "./stdl.ts";
import { sysl } from "./sysl.ts";

export const tables = {
  PCRE: pcre,
  PUPD: pupd,
  BULD: buld,
  CKOT: ckot,
  PRDM: prdm,
  AUDT: audt,
  FREZ: frez,
  APRV: aprv,
  RVRT: rvrt,
  SCRN: scrn,
  FTLR: ftlr,
  SYSL: sysl,
  STDL: stdl,
  RCKI: rcki,
} as const;

const ofPackage = { package: "read" } as const;

/** Every area has the package's user fields. Only the functions that store a kind let their exits change it. */
export const userFields = {
  PCRE: { package: "write" },
  PUPD: { package: "write" },
  BULD: { ...ofPackage, component: "write" },
  CKOT: ofPackage,
  PRDM: ofPackage,
  AUDT: ofPackage,
  FREZ: ofPackage,
  APRV: ofPackage,
  RVRT: ofPackage,
  SCRN: ofPackage,
  FTLR: ofPackage,
  SYSL: ofPackage,
  STDL: ofPackage,
  RCKI: ofPackage,
} as const;
