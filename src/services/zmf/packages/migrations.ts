export const migrations = [
  `-- data is the package as JSON; seed is what the site file last said of it, or NULL if the file does not hold it.
   CREATE TABLE packages (
     name TEXT PRIMARY KEY,
     application TEXT NOT NULL,
     status TEXT NOT NULL,
     creator TEXT,
     work_request TEXT,
     release TEXT,
     data TEXT NOT NULL,
     seed TEXT
   ) STRICT;
   CREATE INDEX packages_by_application ON packages (application, name);
   CREATE INDEX packages_by_creator ON packages (creator, name);
   CREATE INDEX packages_by_work_request ON packages (work_request, name);
   CREATE INDEX packages_by_release ON packages (release, name);
   CREATE INDEX packages_seeded ON packages (name) WHERE seed IS NOT NULL;

   CREATE TABLE installs (
     package TEXT NOT NULL REFERENCES packages ON DELETE CASCADE,
     site TEXT NOT NULL,
     date TEXT NOT NULL,
     PRIMARY KEY (package, site, date)
   ) STRICT, WITHOUT ROWID;

   -- Running counts, so that the calendar takes no longer as packages accumulate.
   CREATE TABLE bookings (
     date TEXT NOT NULL,
     site TEXT NOT NULL,
     count INTEGER NOT NULL,
     PRIMARY KEY (date, site)
   ) STRICT, WITHOUT ROWID;
   CREATE TRIGGER book AFTER INSERT ON installs BEGIN
     INSERT INTO bookings VALUES (NEW.date, NEW.site, 1) ON CONFLICT DO UPDATE SET count = count + 1;
   END;
   CREATE TRIGGER unbook AFTER DELETE ON installs BEGIN
     UPDATE bookings SET count = count - 1 WHERE date = OLD.date AND site = OLD.site;
   END;

   -- A digest of the site file's packages, as they were last taken in.
   CREATE TABLE seeding (digest TEXT NOT NULL) STRICT;
   INSERT INTO seeding VALUES ('');`,

  `-- Components leave their package's JSON. id keeps the order in which they were added.
   CREATE TABLE components (
     id INTEGER PRIMARY KEY,
     package TEXT NOT NULL REFERENCES packages ON DELETE CASCADE,
     name TEXT NOT NULL,
     type TEXT NOT NULL,
     data TEXT NOT NULL,
     UNIQUE (package, name, type)
   ) STRICT;
   INSERT INTO components (package, name, type, data)
     SELECT packages.name, value ->> 'componentName', value ->> 'componentType', value
     FROM packages, json_each(packages.data, '$.components') ORDER BY packages.name, key;
   CREATE INDEX components_by_name ON components (name, type, package);
   UPDATE packages SET data = json_remove(data, '$.components') WHERE data -> 'components' NOT NULL;

   -- What has been checked in to each area of a release.
   CREATE TABLE area_components (
     release TEXT NOT NULL,
     area TEXT NOT NULL,
     name TEXT NOT NULL,
     type TEXT NOT NULL,
     data TEXT NOT NULL,
     PRIMARY KEY (release, area, name, type)
   ) STRICT, WITHOUT ROWID;`,
];
