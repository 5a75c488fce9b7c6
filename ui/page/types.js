/** The shapes of what the server sends. Only the type checker reads this file. */

/** @typedef {"station" | "centre" | "incinerator"} Kind */
/** @typedef {[number, number]} Point */
/** @typedef {Record<string, string[]>} Settings */
/** @typedef {{key: string, how: "set" | "add" | "remove", values: string[]}} Edit */

/**
 * @typedef {object} Control A flag of the command.
 * @property {string} name
 * @property {string} title
 * @property {string} group
 * @property {"number" | "count" | "switch" | "text" | "choice" | "file" | "site" | "size" | "pair"} kind
 * @property {boolean} repeats
 * @property {boolean} usual
 * @property {string} placeholder
 * @property {string[]} choices
 * @property {string} help
 */

/**
 * @typedef {object} Setup
 * @property {Control[]} controls
 * @property {{name: string, title: string, about: string}[]} examples
 * @property {{bytes: number, files: number}} limits
 */

/**
 * @typedef {object} Study
 * @property {number} revision
 * @property {string | null} example
 * @property {{name: string, size: number}[]} files
 * @property {Settings} settings
 * @property {{name: string, kind: Kind}[]} plots
 * @property {string | null} undo
 * @property {string | null} redo
 */

/** @typedef {{header: string, address: string, field: string | null, values: [string, number][] | null}} Column */

/**
 * @typedef {object} Sample A table's columns and first rows.
 * @property {string} role
 * @property {string} file
 * @property {string} label
 * @property {string[]} sheets
 * @property {string[]} fields
 * @property {Column[]} columns
 * @property {[number, string[]][]} rows
 * @property {[number, number] | null} count
 */

/**
 * @typedef {object} Account How a table was read, once the reading has succeeded.
 * @property {string} file
 * @property {string} role
 * @property {{header: string, field: string | null, unit: string | null}[]} columns
 * @property {string[]} keys
 */

/** @typedef {{jobs: {flag: string, path: string}[], filed: Settings, samples: Sample[], tables: Account[]}} Reading */
/** @typedef {{name: string, at: Point | null, waste: number, recyclables: number, exists: Kind[], hosts: Kind[]}} Site */
/** @typedef {{pixels_per_km: number, credits: string[], world: string[], boundaries: string[]}} Atlas */
/** @typedef {{summary: string, takes_plots: boolean, atlas: Atlas | null, sites: Site[]}} Ground */
/** @typedef {{stage: "reading" | "routing" | "solving" | "diagnosing", detail?: string, gap?: number | null}} Work */

/** @typedef {{text?: string, link?: string, button?: Edit[]}} Piece */

/**
 * @typedef {object} Notice
 * @property {boolean} is_error
 * @property {string | null} file
 * @property {number | null} row
 * @property {string | null} column
 * @property {Piece[]} message
 * @property {Piece[]} cure
 * @property {string | null} control The setting that cures it.
 */

/** @typedef {{leg: string, colour: string | null, shared: boolean, width: number, points: Point[]}} Line */

/**
 * @typedef {object} Look
 * @property {string} shape
 * @property {number} radius
 * @property {number | null} [ring]
 * @property {{colour: string, existing: boolean} | null} [plant]
 * @property {string[]} [feeds]
 */

/** @typedef {Look & {site: number, details?: string}} Mark */
/** @typedef {{name: string, numbered: boolean, keys: (Look & {text: string})[], lines: Line[], marks: Mark[]}} Network */
/** @typedef {{columns: {header: string, kind: string}[], rows: {cells: string[], total: boolean}[]}} Table */

/**
 * @typedef {{kind: "heading" | "paragraph" | "note", content: string}
 *   | {kind: "list", content: string[]}
 *   | {kind: "table", content: Table}} Block
 */

/** @typedef {{site: number, kind: Kind, noun: string, existing: boolean, load: number, capacity: number | null}} Open */

/**
 * @typedef {object} Plan
 * @property {number} total
 * @property {[string, string][]} money
 * @property {[string, string][]} network
 * @property {Open[]} facilities
 * @property {{blocks: Block[]}} page
 * @property {Network[] | null} networks
 */

/** @typedef {{words: string, settings: [string, string[]][], total: number, adds_free_incinerators: boolean}} Remedy */

/**
 * @typedef {object} Result
 * @property {string} status
 * @property {Notice[]} notices
 * @property {string} [verdict]
 * @property {number | null} [gap]
 * @property {Plan | null} [plan]
 * @property {{reasons: string[], remedies: Remedy[], undecided: string[]}} [why]
 */

/** @typedef {{name: string, kind: Kind, at: Point | null}} Change */

/**
 * @typedef {object} Difference From the pinned plan to the present one.
 * @property {number} saving
 * @property {Change[]} opened
 * @property {Change[]} closed
 * @property {Change[]} resized
 * @property {{leg: string, at: Point | null, before: Point[], tonnes: number}[]} moves
 * @property {Table} table
 */

/**
 * @typedef {object} Row One solve of a sweep or a ranking.
 * @property {string} label
 * @property {string} status
 * @property {{total: number, incinerators: string[], stations: number, centres: number} | null} plan
 * @property {number} [site]
 * @property {number | null} [extra]
 * @property {number | null} [exposed]
 * @property {{status: string, extra: number | null} | null} [loss]
 */

/** @typedef {{setting?: string, kind?: Kind, rows: Row[]}} Answer */

/**
 * @typedef {object} State
 * @property {number} version
 * @property {Setup} setup
 * @property {Study} study
 * @property {Reading | null} reading
 * @property {Ground | null} ground
 * @property {Work | null} work
 * @property {Result | null} result
 * @property {{is_present: boolean, difference: Difference | null} | null} pin
 * @property {{done?: number, all?: number, notices?: Notice[], answer?: Answer} | null} question
 */

export {};
