# The demo site: under each list service's name, the rows that it returns. docs/reference/local-zmf.md has the rules.
version: 1

PARMS GBL LIST:
  - siteName: SERT8
    cmnEnvironment: 3
    db2SubSystemId: DSN
    defaultUnitName: SYSDA
    allowTempChange: Y
    auditLevel: 0
    businessFromTime: "0800"
    businessToTime: "1800"
    chkOutRule: 1
    defaultScheduler: 2
    disableCalendar: N
    forceDept: N
    forceWorkChangeRequest: N
    promotionRule: 0
    stageLimitLevel: 1
    useCmnScheduler: Y
    useManualScheduler: Y
    jobCard01: "//CMNJOB JOB (ACCT),'CHANGEMAN',CLASS=A,MSGCLASS=X"

SITE GBL LIST:
  - siteName: SERT8
    cmnSubSystemId: 4
    jesNodeName: C001
    defaultUnitName: SYSDA
    siteTimeDifference: "+0000"
    xferVehicle: 1
  - siteName: SERT8P1
    cmnSubSystemId: 5
    jesNodeName: C002
    defaultUnitName: SYSDA
    gregorianPegDate: 20240301
    siteTimeDifference: "-0500"
    xferVehicle: 2

SITE APL LIST:
  - { applName: ACTP, siteName: SERT8, jobCard01: "//ACTPINS JOB (ACTP),'INSTALL',CLASS=A,MSGCLASS=X" }
  - { applName: ACTP, siteName: SERT8P1, jobCard01: "//ACTPINS JOB (ACTP),'INSTALL',CLASS=P,MSGCLASS=X" }
  - { applName: CISQ, siteName: SERT8 }
  - { applName: COMM, siteName: SERT8 }
  - { applName: GENL, siteName: SERT8 }

REASONS SERVICE LIST:
  - { reasonCode: "001", reasonDesc: Production job failed }
  - { reasonCode: "002", reasonDesc: Wrong results in production }
  - { reasonCode: "003", reasonDesc: One-time run }

# Like types: 1 copy, 2 load, 3 other, 4 PDS, 5 source, 6 NCAL, 7 object.
LIBTYPE GBL LIST:
  - { libType: CPY, libTypeDesc: Copybooks, likeType: 1, recordFormat: FB, recordLength: 80 }
  - { libType: DBR, libTypeDesc: Db2 DBRMs, likeType: 4, recordFormat: FB, isDb2LibType: Y, dbrmSubType: Y }
  - { libType: JCL, libTypeDesc: Job control, likeType: 4, recordFormat: FB, recordLength: 80 }
  - { libType: LOD, libTypeDesc: Load modules, likeType: 2, recordFormat: U }
  - { libType: SRC, libTypeDesc: Source, likeType: 5, recordFormat: FB, recordLength: 80, targetLoadLibtype: LOD }

LIBTYPE APL LIST:
  - { applName: ACTP, libType: CPY, libTypeDesc: Copybooks, likeType: 1 }
  - { applName: ACTP, libType: DBR, libTypeDesc: Db2 DBRMs, likeType: 4, isDb2LibType: Y, dbrmSubType: Y }
  - { applName: ACTP, libType: JCL, libTypeDesc: Job control, likeType: 4 }
  - { applName: ACTP, libType: LOD, libTypeDesc: Load modules, likeType: 2 }
  - { applName: ACTP, libType: SRC, libTypeDesc: Source, likeType: 5, targetLoadLibtype: LOD }
  - { applName: CISQ, libType: LOD, libTypeDesc: Load modules, likeType: 2 }
  - { applName: CISQ, libType: SRC, libTypeDesc: Source, likeType: 5, targetLoadLibtype: LOD }
  - { applName: COMM, libType: CPY, libTypeDesc: Shared copybooks, likeType: 1 }

LANGUAGE GBL LIST:
  - { language: ASM, parser: ASM }
  - { language: COBOL2, parser: COBOL }
  - { language: PLI, parser: PLI }

LANGUAGE APL LIST:
  - { applName: ACTP, language: ASM, parser: ASM }
  - { applName: ACTP, language: COBOL2, parser: COBOL }
  - { applName: CISQ, language: COBOL2, parser: COBOL }

PROCS GBL LIST:
  - { language: ASM, procName: CMNASM, parser: ASM, procDesc: Assemble and link }
  - { language: COBOL2, procName: CMNCOB2, parser: COBOL, procDesc: Compile and link COBOL }
  - { language: PLI, procName: CMNPLI, parser: PLI, procDesc: Compile and link PL/I }

PROCS APL LIST:
  - { applName: ACTP, language: ASM, procName: CMNASM, parser: ASM, procDesc: Assemble and link }
  - { applName: ACTP, language: COBOL2, procName: CMNCOB2, parser: COBOL, procDesc: Compile and link COBOL }
  - { applName: CISQ, language: COBOL2, procName: CMNCOB2, parser: COBOL, procDesc: Compile and link COBOL }

# An application takes the global value of each parameter that it does not set.
PARMS APL LIST:
  - applName: ACTP
    applDesc: ACTP Accounts Payable (Base ZMF)
    forceWorkChangeRequest: Y
  - applName: CISQ
    applDesc: CISQ Customer Information System
    auditLevel: 4
    forceDept: Y
  - applName: COMM
    applDesc: COMM Common Components
    allowTempChange: N
    chkOutRule: 2
    chkOutEntity: COMMCKOT
  - applName: GENL
    applDesc: GENL General Ledger
    auditLevel: 2

DB2ADMIN GBL_PHYS LIST:
  - db2SubSystemId: C101
    db2SiteName: SERT8
    db2SystemLoadLib: SYS2.DB2810.SDSNLOAD
    db2ProdBindJobCards: ["//USER35A JOB ,ACCOUNT INFORMATION", "//*", "//*", "//*"]
  - db2SubSystemId: C105
    db2SiteName: SERT8
    db2SystemLoadLib: SYS2.DB2810.SDSNLOAD
    db2ProdBindJobCard01: "//SERT8 JOB (AMW,000),'C105',MSGCLASS=Y,"
    db2ProdBindJobCard02: "// TIME=(,10),USER=USER24,NOTIFY=USER24"
    db2ProdBindJobCard03: "//*"
    db2ProdBindJobCard04: "//*"

DB2ADMIN GBL_LOGL LIST:
  - db2SubSystemId: C105
    db2LogicalName: PROD
    db2SiteName: SERT8
    bindOwnerInsert: PROD
    packageTargetPattern: "???7"
    bindQualifierTargetPattern: "?????T"
    logicalSubSysBindFailFlag: Y
    recycleStoredProcs: Y
    keepTriggerSequence: Y
  - db2SubSystemId: C105
    db2LogicalName: PROM810
    db2SiteName: SERT8
    logicalSubSysBindFailFlag: Y
    recycleStoredProcs: Y
    keepTriggerSequence: Y

DB2ADMIN APL_LOGL LIST:
  - applName: CISQ
    db2SubSystemId: C105
    db2LogicalName: PROD
    db2SiteName: SERT8
    bindOwnerInsert: PROD
    packageTargetPattern: "???7"
    bindQualifierTargetPattern: "?????T"
    logicalSubSysBindFailFlag: Y
    recycleStoredProcs: Y
    keepTriggerSequence: Y
  - applName: CISQ
    db2SubSystemId: C105
    db2LogicalName: PROM810
    db2SiteName: SERT8
    logicalSubSysBindFailFlag: Y
    recycleStoredProcs: Y
    keepTriggerSequence: Y

DB2ADMIN APL_ACTV LIST:
  - { applName: CISQ, db2LogicalName: PROM810, db2Lib: CMNTP.SERT8.PROM.CISQ.C001AUT.DBR, db2LibType: B }
  - { applName: CISQ, db2LogicalName: PROM810, db2Lib: CMNTP.SERT8.PROM.CISQ.C001AUT.DBB, db2LibType: B }
  - { applName: CISQ, db2LogicalName: PROM810, db2Lib: CMNTP.SERT8.PROM.CISQ.C001AQA.DBR, db2LibType: B }
  - { applName: CISQ, db2LogicalName: PROM810, db2Lib: CMNTP.SERT8.PROM.CISQ.C001AQA.DBB, db2LibType: B }

# docs/reference/local-zmf.md describes the calendar, packages and releases. A day with no limit is unlimited.
calendar:
  - { siteName: SERT8, day: Sunday, maximumInstallCount: 200 }

packages:
  - package: ACTP000093
    packageTitle: Round invoice totals
    packageStatus: FRZ
    creator: USER24
    workChangeRequest: WR1001
    release: S4711010
    siteInfo: [{ siteName: SERT8, installDate: 20111231 }]
    components:
      - { componentName: ACPSRC1A, componentType: SRC, version: 2, userid: USER24 }
  - { package: ACTP000094, packageTitle: New supplier codes, creator: USER24, release: S4711010 }
  - { package: ACTP000095, packageTitle: Year-end report, creator: USER35, release: S4711010 }

promotionLevels:
  - { applName: ACTP, promotionSiteName: SERT8, promotionName: UNIT, promotionLevel: 10 }
  - { applName: ACTP, promotionSiteName: SERT8, promotionName: ACCEPT, promotionLevel: 20 }

approvers:
  - { applName: ACTP, approverEntity: ACTPLEAD, approverDesc: Team lead, approvalOrder: 10 }

releases:
  - release: S4711010
    areas:
      - releaseArea: ACCTPAY
      - releaseArea: FINANCE
        components:
          - { componentName: ACPSRC1A, componentType: SRC, version: 2, package: ACTP000093, userid: USER24 }

RLSMAPPL SERVICE LIST:
  - release: S4711010
    applName: ACTP
    applDateJoined: 20111005
    applTimeJoined: 173838
    isApplInstalled: N
    isApplBackedOut: N
    allApplsRelated: N
    allReleaseApplsRelated: N
    allBaselinesShared: N
    isApplLibsDefined: Y
    isApplSyslibsDefined: Y
    relatedApplName: [COMM]

RLSMAPPL PROMOTE LIST:
  - &areaPromotion
    release: S4711010
    releaseArea: ACCTPAY
    applName: ACTP
    promotionSiteName: SERT4P1
    promotionName: S4P1UT
    promotionLevel: 10
    areaBlockedRequired: N
    areaCheckoffApprovedRequired: N
    areaDemoteRequiredOnGet: N
    areaCheckinApprovedRequired: N
  - { <<: *areaPromotion, releaseArea: FINANCE, promotionSiteName: SERT4P2, promotionName: S4P2AT, promotionLevel: 30 }

DSS ISPFILE INFO:
  - { mvsLib: CMN.TEMP.ISPFILE, unitName: SYSDA, spaceType: Cyl, primarySpace: 1, secondarySpace: 1, blockSize: 6160 }

# docs/reference/data-sets.md has the rules. Paths start from this file's folder.
datasets:
  WSER99.BASE0.SRC:
    baseline: { applName: ACTP, libType: SRC, deltaLib: WSER99.BASE1.SRC }
    members:
      ACPSRC1A:
        path: datasets/acpsrc1a.cbl
        dateLastModified: 20140212
        timeLastModified: "091500"
        lastUpdater: WSER58
        levels:
          - path: datasets/acpsrc1a-1.cbl
            dateCreated: 20120407
            dateLastModified: 20130427
            timeLastModified: "173204"
            lastUpdater: USER99
      ACPSJW2:
        text: "       01  TERMS-IN-DAYS PIC 999 VALUE 30."
        levels:
          - "       01  TERMS-IN-DAYS PIC 999 VALUE 45."
          - "       01  TERMS-IN-DAYS PIC 99 VALUE 60."
  WSER99.TEMP.PDS: { dataOrg: PDS }
