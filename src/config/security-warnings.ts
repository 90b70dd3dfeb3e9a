// Finds the classes and profiles of `security` that protect nothing, which usually means a misspelt name.
import { matchesMask } from "../common/mask.ts";
import { dataSetClass, defaultClass } from "../common/security.ts";
import { didYouMean } from "../common/suggest.ts";
import type { Config } from "./load.ts";
import { applicationClassOf } from "../services/zmf/local/access.ts";
import { readSite, type Site } from "../services/zmf/site.ts";
import { applicationParameters } from "../services/zmf/tables/parms.ts";

/** The pool utility's `--class` can name any class. */
const poolResource = "HLLX.VPOOL";
const surrogatePrefix = "HLLX.SURROGAT.";
const ownResources = ["HLLX.COMMAND", "HLLX.DIAGNOSE", poolResource, `${surrogatePrefix}*`];

/** Without `loadedSite`, it reads the site file. Throws BAD_CONFIG if the site file is wrong. */
export function securityWarnings(config: Config, loadedSite?: Site): string[] {
  if (!config.security) return [];
  const site = loadedSite ?? readSite(config.zmf.site, config);
  const applicationClass = applicationClassOf(site).toUpperCase();
  const { datasets } = site.sections;
  const baselines = Object.values(datasets).flatMap(({ baseline }) => baseline ?? []);
  const applications = [...site.rows(applicationParameters).all, ...baselines].flatMap((row) => row.applName ?? []);
  const dataSets = [...Object.keys(datasets), ...baselines.flatMap(({ deltaLib }) => deltaLib ?? [])];
  const classes = [applicationClass, defaultClass, dataSetClass];

  /** Why a profile protects nothing, if that can be known. */
  function problemOf(className: string, profile: string): string | undefined {
    const known = [
      ...(className === defaultClass ? ownResources : [poolResource]),
      ...(className === applicationClass ? applications : []),
      ...(className === dataSetClass ? dataSets : []),
    ];
    const fits = (names: string[]): boolean => names.some((name) => matchesMask(profile, name));
    if (fits(known) || (className === defaultClass && profile.startsWith(surrogatePrefix))) return undefined;
    if (fits(applications)) return `. Applications are checked in class ${applicationClass}.`;
    const hint = didYouMean(
      profile,
      known.map((name) => (profile.endsWith("*") ? `${name.slice(0, profile.length - 1)}*` : name)),
    );
    // A data set may be allocated later, and a remote ZMF has applications that the site file lacks.
    const mayExist =
      className === dataSetClass ||
      (className === applicationClass && config.zmf.url !== undefined && /^[^.]{0,4}\*?$/.test(profile));
    if (mayExist) return hint ? ` that the site file has.${hint}` : undefined;
    return `.${hint || (className === applicationClass ? " The site file has no such application." : "")}`;
  }

  return Object.entries(config.security).flatMap(([className, profiles]) => {
    const names = Object.keys(profiles);
    if (!classes.includes(className) && !names.some((name) => name !== "*" && matchesMask(name, poolResource))) {
      const hint = didYouMean(className, classes) || ` Applications are checked in class ${applicationClass}.`;
      return `${config.where(["security", className])}: class ${className} protects nothing.${hint}`;
    }
    return names.flatMap((name) => {
      const problem = problemOf(className, name);
      const where = config.where(["security", className, name]);
      return problem ? `${where}: profile ${name} in class ${className} protects nothing${problem}` : [];
    });
  });
}
