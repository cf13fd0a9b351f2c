// Unpacks what flows/dashboard/data.py packed.

function fromBase64(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

async function unpackBytes(id) {
  // Browsers before 2025 lack the quick built-in.
  const packed = (Uint8Array.fromBase64 ?? fromBase64)(document.getElementById(id).textContent);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

class Table {
  constructor(rows) {
    this.rows = rows;
    this.columns = {};
  }

  get(name, row) {
    const column = this.columns[name];
    return column.values[column.index[row]];
  }

  record(row) {
    return Object.fromEntries(Object.keys(this.columns).map((name) => [name, this.get(name, row)]));
  }

  where(name, value) {
    return d3.range(this.rows).filter((row) => this.get(name, row) === value).map((row) => this.record(row));
  }
}

async function unpackTables(id) {
  const bytes = await unpackBytes(id);
  let offset = 4 + new DataView(bytes.buffer).getUint32(0, true);
  const header = JSON.parse(new TextDecoder().decode(bytes.subarray(4, offset)));
  const tables = {};
  for (const [name, { rows, columns }] of Object.entries(header.tables)) {
    tables[name] = new Table(rows);
    for (const [column, [values, width]] of Object.entries(columns)) {
      const index = new Uint32Array(rows);
      for (let plane = 0; plane < width; plane++, offset += rows) {
        for (let row = 0; row < rows; row++) index[row] |= bytes[offset + row] << (8 * plane);
      }
      tables[name].columns[column] = { values, index };
    }
  }
  return { ...header.about, tables };
}

async function unpackAtlas() {
  return JSON.parse(new TextDecoder().decode(await unpackBytes("atlas-data")));
}
