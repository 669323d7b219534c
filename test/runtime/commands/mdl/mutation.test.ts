import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readSystem } from "../../../../runtime/formats/mdl/read-system.ts";
import { damaged, MUTATIONS, resultOrRefusal } from "../../support/damage.ts";
import { scratchFolder } from "../../support/scratch.ts";

const DIRECTORY = `<Directory>
<Address><Module>Phone</Module><Host>desk</Host><Port>10001</Port></Address>
<Address><Module>Exchange</Module><Host>pbx</Host><Port>10002</Port></Address>
</Directory>
`;

const SCRAPS = [...'\n\0<>"&-., 0ü', "/>", "<!--", "<Port>", "<Host/>", "1e999", "99999", "__proto__"];

it("a damaged directory gives addresses or a located refusal", () => {
  const folder = scratchFolder({ "phone.xml": '<MDLScript Name="Phone"/>', "directory.xml": DIRECTORY });
  const file = join(folder, "directory.xml");
  const read = () => readSystem([join(folder, "phone.xml")], file);
  expect(read().directory).toHaveLength(2);
  const property = fc.property(damaged(DIRECTORY, SCRAPS), (text) => {
    writeFileSync(file, text);
    for (const { module, host, port } of resultOrRefusal(read)?.directory ?? []) {
      expect([module, host]).not.toContain("");
      expect(Number.isInteger(port) && port >= 0 && port <= 65_535).toBe(true);
    }
  });
  fc.assert(property, MUTATIONS);
});
