// The shapes of what the server takes and gives.

/**
 * @typedef {{option: string, key?: string, value?: string, choices?: string[], sample?: string}} Setting
 * @typedef {{text: string, code?: string, count?: number, example?: string, remedies?: Setting[]}} Notice
 * @typedef {{kind: string, targets: string[], amount: string, name: string, chance: string, uses?: string, cost?: string}} Statement
 *
 * @typedef {object} Entries All that the planner has given, but for the question.
 * @property {File} project
 * @property {File | null} plan An earlier one, whose promises are to be kept.
 * @property {{option: string, file: File}[]} tables
 * @property {Setting[]} settings
 * @property {Statement[]} statements
 *
 * @typedef {object} Task
 * @property {string} id
 * @property {string} name
 * @property {number} duration
 * @property {number} [overrun]
 * @property {string[]} [after]
 * @property {string[]} [uses]
 * @property {string[]} [phases]
 * @property {string[]} [options]
 * @property {string} [state]
 *
 * @typedef {object} Resource
 * @property {string} id
 * @property {number} stated
 * @property {number} [capacity]
 * @property {boolean} doubted
 * @property {boolean} consumed
 * @property {boolean} varies
 * @property {number} tasks
 * @property {number} largest
 *
 * @typedef {{name: string, week: string, special: number, tasks: number}} Calendar
 *
 * @typedef {object} Project
 * @property {string} name
 * @property {string} unit
 * @property {string} reading
 * @property {string} start
 * @property {string} statusDate
 * @property {number} links
 * @property {Task[]} tasks
 * @property {Resource[]} resources
 * @property {Calendar[]} calendars
 *
 * @typedef {{title: string, roles?: string[], warned?: boolean, doubt?: string, samples?: string[]}} Column
 *
 * @typedef {object} Table
 * @property {string} [sheet]
 * @property {string[]} [sheets]
 * @property {number} header_row
 * @property {Column[] | null} columns
 * @property {{place: string, holds?: string}[]} [others]
 * @property {string[]} roles
 *
 * @typedef {object} Reading
 * @property {Notice} [refusal]
 * @property {Notice[]} warnings
 * @property {Project} [project]
 * @property {Table} [table]
 * @property {Setting[]} settings
 * @property {Setting[]} inForce
 * @property {{name: string, data: string}[]} written Each in base64.
 * @property {Record<string, Statement[]>} editable
 * @property {Notice[]} [learned]
 * @property {number[] | null} reach
 *
 * @typedef {Record<"finish" | "nominal" | "starts" | "late" | "holds" | "promises" | "consumed" | "status", string>} Figures
 *
 * @typedef {object} Result
 * @property {Notice} [refusal]
 * @property {Figures} [figures]
 * @property {Notice[]} [warnings]
 * @property {string} [command]
 * @property {string} [stem]
 * @property {string[]} [formats]
 * @property {string[]} [tables]
 * @property {number[]} [dropped]
 *
 * @typedef {{run: number, news?: string, result?: Result}} PlanEvent
 *
 * @typedef {object} Run
 * @property {number} id The server's number for it, among the runs of all tabs.
 * @property {number} number
 * @property {string} stem Of the names of its files.
 * @property {Entries} entries
 * @property {Map<string, string>} facts What was asked, in words, by topic.
 * @property {Figures} figures
 * @property {Result} result
 * @property {boolean} kept Whether the server still has its files.
 */

export {};
