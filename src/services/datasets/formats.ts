// The values of a data set's attributes. The types that exits import depend on this file, so it imports nothing.

export const dataOrgs = ["DAM", "ISAM", "MIG", "NULL", "PDS", "PDSE", "PS", "SEQ", "VSAM"] as const;
export const spaceTypes = ["Blk", "Cyl", "Trk"] as const;
export const recordFormats = [
  ..."F FA FM FB FBA FBM FBS FS FSA FSM".split(" "),
  ..."V VA VM VB VBA VBM VS VSA VSM".split(" "),
  ..."U UA UM UB UBA UBM US USA USM".split(" "),
];
