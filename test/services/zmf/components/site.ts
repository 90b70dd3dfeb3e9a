const applications = ["ACTP", "RULE", "NONE"];

export const site = `
PARMS APL LIST:
  - { applName: ACTP }
  - { applName: RULE, chkOutRule: 3, disallowParallelChkOut: Y, allowChkOutToDevLib: N, allowStageOverlay: N }
  - { applName: NONE, stageLimitLevel: 3 }
LIBTYPE GBL LIST:
  - { libType: SRC, likeType: 5 }
  - { libType: CPY, likeType: 1 }
  - { libType: LOD, likeType: 2 }
datasets:
${applications
  .map(
    (applName) => `  ${applName}.BASE.SRC:
    baseline: { applName: ${applName}, libType: SRC, deltaLib: ${applName}.DELTA.SRC }
    members:
      PAY: { text: "new\\n\\nend", levels: [old] }
      TAX: { text: tax }`,
  )
  .join("\n")}
  CMN.PROMO.ACTP.HOME.L10.SRC: { members: { PAY: { text: promoted } } }
  MY.LIB: { members: { PAY: { text: mine }, NEW: { text: fresh } } }
  MY.OTHER: { members: { NEW: { text: other } } }
  MY.FILE: { text: sequential }
  MY.WIDE: { recordFormat: VB, members: { NEW: { text: fits }, PAY: { text: ${"x".repeat(81)} } } }
packages:
  - { package: ACTP000001, auditReturnCode: "00" }
  - { package: ACTP000002 }
  - { package: ACTP000003, packageStatus: FRZ }
  - package: ACTP000004
    components:
      - { componentName: PAY, componentType: SRC }
      - { componentName: PAY, componentType: LOD, sourceComponentName: PAY, sourceComponentType: SRC }
      - { componentName: TAX, componentType: SRC, componentStatus: 6 }
      - { componentName: REC, componentType: CPY, promotedTo: [{ promotionSiteName: HOME, promotionLevel: 10 }] }
  - { package: RULE000001 }
  - { package: RULE000002 }
  - { package: RULE000003, packageStatus: BAS, components: [{ componentName: PAY, componentType: SRC }] }
  - { package: NONE000001 }
`;

export const inPackage = { package: "ACTP000001", componentType: "SRC" };
