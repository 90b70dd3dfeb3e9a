// The paths of ZMF REST services. The server and the client of a remote ZMF both read this table.
import { functionPaths } from "../functions/index.ts";
import type { ServiceName } from "../tables/index.ts";
import type { Route } from "./route.ts";

/** Each path follows `/zmfrest/`. A service without one is a type error here. */
const restPaths: { readonly [Name in ServiceName]: Route } = {
  "LIBTYPE GBL LIST": ["GET", "libtype/global"],
  "LIBTYPE APL LIST": ["GET", "libtype/appl"],
  "LANGUAGE GBL LIST": ["GET", "language/global"],
  "LANGUAGE APL LIST": ["GET", "language/appl"],
  "PROCS GBL LIST": ["GET", "procedures/global"],
  "PROCS APL LIST": ["GET", "procedures/appl"],
  "PARMS GBL LIST": ["GET", "parameters/global"],
  "PARMS APL LIST": ["GET", "parameters/appl"],
  "SITE GBL LIST": ["GET", "site/global"],
  "SITE APL LIST": ["GET", "site/appl"],
  "REASONS SERVICE LIST": ["GET", "reasons"],
  "CALENDAR SERVICE LIST": ["GET", "calendar"],
  "DSS SERVICE LIST": ["GET", "dss"],
  "DSS SERVICE ALLOCATE": ["PUT", "dss"],
  "DSS SERVICE DELETE": ["DELETE", "dss"],
  "DSS SERVICE MBRDEL": ["DELETE", "dss/member"],
  "DSS SERVICE INFO": ["GET", "dss/info"],
  "DSS ISPFILE INFO": ["GET", "dss/ispfinfo"],
  "DSS SERVICE BASESTAT": ["GET", "dss/baseline/mbrstats"],
  "DSS SERVICE EXPAND": ["PUT", "dss/expand"],
  "DB2ADMIN APL_ACTV LIST": ["GET", "db2aplactv"],
  "DB2ADMIN APL_LOGL LIST": ["GET", "db2logical/appl"],
  "DB2ADMIN GBL_LOGL LIST": ["GET", "db2logical/global"],
  "DB2ADMIN GBL_PHYS LIST": ["GET", "db2physical"],
  "RLSMAPPL SERVICE LIST": ["GET", "release/appl"],
  "RLSMAPPL PROMOTE LIST": ["GET", "release/appl/promotion-definition"],
  "RLSMRLSE DETAIL TEST": ["GET", "release/test/detail"],
  "PACKAGE GENERAL SEARCH": ["GET", "package/search"],
  ...functionPaths,
};

export const routeOf = ({ name }: { name: string }): Route => restPaths[name as ServiceName];

/** Marks a request that an hllx host sends to its remote ZMF, so that no host passes it on in a circle. */
export const relayHeader = "hllx-relayed";
