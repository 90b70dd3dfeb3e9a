/** docs/reference/limits.md explains each. */
export const copybookLimits = {
  fileBytes: 2_000_000,
  records: 500,
  recordBytes: 1_000_000,
  /** In all records together. An item of a table counts once for each occurrence. */
  items: 50_000,
} as const;
