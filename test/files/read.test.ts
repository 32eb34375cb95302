import { createHash } from "node:crypto";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { readFile } from "../../src/files/read";
import { BadInput } from "../../src/sheet/errors";
import { history } from "../sheet/read/support";

const read = (text, part?) => readFile(typeof text === "string" ? strToU8(text) : text, "f", part);

describe("text", () => {
  const TEXT = "Date,Société €\n2023-01-02,0.5\n2023-01-03,-0.25\n";
  const CELLS = [
    ["Date", "Société €"],
    ["2023-01-02", 0.5],
    ["2023-01-03", -0.25],
  ];

  test.each([
    ["UTF-8 with a mark", Buffer.from(`\ufeff${TEXT}`)],
    ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["UTF-16 without a mark", Buffer.from(TEXT, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
    ["Windows-1252", Buffer.from(TEXT.replace("€", "\x80"), "latin1")],
    ["carriage returns", TEXT.replaceAll("\n", "\r")],
    ["semicolons", TEXT.replaceAll(",", ";")],
    ["tabs", TEXT.replaceAll(",", "\t")],
    ["bars", TEXT.replaceAll(",", "|")],
    ["spaces", TEXT.replaceAll(",", "   ")],
    ["quotes after spaces", TEXT.replace(/,(.*)/g, ', "$1"')],
  ])("in %s", async (_, bytes) => expect(await read(bytes)).toEqual(CELLS));

  test.each([
    [
      "sep=;\nA;B\n0,5;1\n-0,25;2",
      [
        [0.5, -0.25],
        [1, 2],
      ],
    ],
    [
      "0,5;1,5\n-0,25;2,5",
      [
        [0.5, -0.25],
        [1.5, 2.5],
      ],
    ],
    [
      "A;B\n1.250;3,5\n-2.500;1",
      [
        [1250, -2500],
        [3.5, 1],
      ],
    ],
    [
      "A,B\n1.250,3\n-2.500,1",
      [
        [1.25, -2.5],
        [3, 1],
      ],
    ],
    [
      'A,B\n"1,250.5",3\n"-2,500",1',
      [
        [1250.5, -2500],
        [3, 1],
      ],
    ],
    ["A\n1,5\n-2,25", [[1.5, -2.25]]],
    ["0,015\n-0,2", [[0.015, -0.2]]],
    [
      "A,B\n1,5\n-2,25",
      [
        [1, -2],
        [5, 25],
      ],
    ],
    [
      '"A","B"\n"2023-01-02",0.5,1.5\n"2023-01-03",-0.5,2.5',
      [
        [0.5, -0.5],
        [1.5, 2.5],
      ],
    ],
    [
      "Returns; net of fees\nA,B\n0.5,1\n-0.5,2\n0.1,3",
      [
        [0.5, -0.5, 0.1],
        [1, 2, 3],
      ],
    ],
  ])("%j holds %j", async (text, columns) => {
    expect(history(await read(text), "data=pnl").columns).toEqual(columns);
  });

  test("a separator inside a distribution is not the file's", async () => {
    expect((await read('Asset,Distribution\nA,"normal(0,1; 0,2)"'))[1]).toEqual(["A", "normal(0,1; 0,2)"]);
    expect((await read("Asset;Distribution\nA;normal(0.1, 0.2)"))[1]).toEqual(["A", "normal(0.1, 0.2)"]);
  });

  test("codes keep their zeros, and a range picks cells", async () => {
    expect(await read('x,0700,="0005"\n1,2,3\n4,5,6', { range: "$B$1:C2" })).toEqual([
      ["0700", "0005"],
      [2, 3],
    ]);
  });

  test.each([
    ["Date,A\n2023-01-02,0,5\n2023-01-03,-0,25", /line 2 has 3 fields/],
    ["A,B\n999.5,1\n1,000.5,2\n998.5,3", /line 3 has 3 fields/],
    ["Date A B\n2023-01-02 0.1 0.2\n2023-01-03 0.2\n2023-01-04 0.1 0.2", /line 3 has 2 fields/],
    ["101,25\n102,75", /one number or two/],
    ['A,B\n"1,2\n3,4', /line 2.*quotation mark/],
    ["<!DOCTYPE html>\n<html>", /web page/],
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), /\.xls/],
    [Uint8Array.of(0x50, 0x4b, 3, 4, 1, 2), /damaged/],
    ["", /empty/],
  ])("%j is refused", (text, message) => expect(read(text)).rejects.toThrow(message));

  test("too many cells are refused before they are made", () =>
    expect(read("1,2,3,4,5\n".repeat(1_000_001))).rejects.toThrow(/5 million cells/));

  test("any bytes give a rectangle or a refusal", () => {
    const pieces = fc.array(fc.constantFrom(...'1 0 . , ; " - A ( = \t \n \n'.split(" "), " "), {
      maxLength: 40,
      size: "max",
    });
    return fc.assert(
      fc.asyncProperty(
        fc.oneof(
          fc.uint8Array(),
          pieces.map((some) => some.join("")),
        ),
        (bytes) =>
          read(bytes).then(
            (grid) => grid.every((row) => row.length === grid[0].length),
            (error) => error instanceof BadInput,
          ),
      ),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe("a workbook, written out part by part as ECMA-376 has it", () => {
  const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml";
  const relations = (list) =>
    `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${list
      .map(([type, target], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`)
      .join("")}</Relationships>`;
  const sheet = (rows) => `<worksheet ${MAIN}><sheetData>${rows}</sheetData></worksheet>`;
  const ROWS = `<row r="2"><c r="B2" t="s"><v>0</v></c><c r="C2" t="inlineStr"><is><t>A &amp; B</t></is></c></row>
    <row r="3"><c r="B3" s="1"><v>45000</v></c><c r="C3"><f>1/4</f><v>0.25</v></c></row>
    <row r="4"><c r="B4" t="e"><v>#DIV/0!</v></c><c r="C4"><f>1/2</f></c><c r="Z4" s="1"/></row>`;

  function workbook({ properties = "", rows = ROWS } = {}) {
    const parts = {
      "[Content_Types].xml": `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
        <Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/>
        <Override PartName="/xl/styles.xml" ContentType="${TYPE}.styles+xml"/>
        <Override PartName="/xl/sharedStrings.xml" ContentType="${TYPE}.sharedStrings+xml"/></Types>`,
      "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
      "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONS}"><workbookPr ${properties}/><sheets>
        <sheet name="Old" sheetId="1" state="hidden" r:id="rId1"/><sheet name="My data" sheetId="2" r:id="rId2"/></sheets>
        <definedNames><definedName name="Top">'My data'!$B$2:$C$2</definedName></definedNames></workbook>`,
      "xl/_rels/workbook.xml.rels": relations([1, 2].map((n) => ["worksheet", `worksheets/sheet${n}.xml`])),
      "xl/styles.xml": `<styleSheet ${MAIN}><cellXfs count="2"><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
      "xl/sharedStrings.xml": `<sst ${MAIN}><si><t>Date</t></si></sst>`,
      "xl/worksheets/sheet1.xml": sheet('<row r="1"><c r="A1"><v>7</v></c></row>'),
      "xl/worksheets/sheet2.xml": sheet(rows),
    };
    return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
  }

  test("gives its first visible sheet, with serial dates, and errors as errors", async () => {
    expect(await read(workbook())).toEqual([
      [null, null, null],
      [null, "Date", "A & B"],
      [null, 45000, 0.25],
      [null, "#DIV/0!", "#UNCALCULATED!"],
    ]);
  });

  test("gives a sheet, a range or a defined name", async () => {
    expect(await read(workbook(), { sheet: "old" })).toEqual([[7]]);
    expect(await read(workbook(), { range: "Old" })).toEqual([[7]]);
    expect(await read(workbook(), { range: "'My data'!C3" })).toEqual([[0.25]]);
    expect(await read(workbook(), { range: "top" })).toEqual([["Date", "A & B"]]);
    await expect(read(workbook(), { sheet: "My dta" })).rejects.toThrow(/"My data"/);
    await expect(read(workbook(), { range: "Bottom" })).rejects.toThrow(/not a range/);
  });

  test("moves the dates of the 1904 system, and no other number", async () => {
    expect(await read(workbook({ properties: 'date1904="1"' }), { range: "B3:C3" })).toEqual([[46462, 0.25]]);
  });

  test("refuses a stray far cell, and a size beyond the limit, without making room for either", async () => {
    const far = workbook({ rows: `${ROWS}<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>` });
    await expect(read(far)).rejects.toThrow(/5 million cells/);
    expect(await read(far, { range: "C3" })).toEqual([[0.25]]);

    // Bytes that don't compress make the declared size plausible.
    const large = Buffer.from(workbook({ rows: createHash("shake128", { outputLength: 400_000 }).digest("hex") }));
    // The unpacked size is 24 bytes into an entry of the central directory.
    large.writeUInt32LE(300 * 2 ** 20, large.lastIndexOf("PK\x01\x02") + 24);
    await expect(read(large)).rejects.toThrow(/unpacks to more than the limit of 256 MB/);
  });
});
