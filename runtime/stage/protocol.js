// What the game and the page say to each other. Only types: docs/json.md describes the events.

/**
 * @typedef {object} Game
 * @property {string | null} title
 * @property {[number, number]} screen
 * @property {boolean} watch
 * @property {boolean} resume Play is already under way.
 * @property {{name: string, type: string, length: number, width: number | null, height: number | null}[]} files
 * @property {AssetSet[]} assets
 * @property {string | null} locale
 * @property {Language[]} languages
 *
 * @typedef {{locale: string, title: string} & Record<"words" | "popups" | "places", Record<string, string>>} Language
 *
 * @typedef {number | null} FileId A place in `Game.files`.
 * @typedef {"popups" | "evidence" | "profiles" | "music" | "sounds" | "blips" | "misc" | "ui"} FileKind
 * @typedef {{chapter: number | null, locale: string | null, locations: LocationEntry[], characters: CharacterEntry[]}
 *   & Record<FileKind, {names: string[], file: number}[]>} AssetSet
 * @typedef {{names: string[], background: FileId, foreground: FileId, fit: boolean}} LocationEntry
 * @typedef {{names: string[], blip: FileId, gender: "male" | "female" | null, fit: boolean,
 *   emotes: EmoteEntry[]}} CharacterEntry
 * @typedef {{names: string[], idle: FileId, talk: FileId, pre: FileId, play_pre: boolean | null,
 *   wait_for_pre: boolean | null, blip: FileId, sound: FileId, sound_delay: number}} EmoteEntry
 */

/**
 * @typedef {{type: "evidence" | "profile", name: string, display: string, description: string | null}} Item
 * @typedef {{text: string, color: string | null, wait: number, speed: number | null,
 *   word_by_word: boolean}} Segment
 * @typedef {{health: number, psyche: number, badges: number, record: Item[]}} Status
 * @typedef {{file?: string | null, line?: number | null, variables?: Record<string, unknown>}} Source
 * @typedef {{role: string, item?: Item, spot?: [number, number, number], caption?: string | null,
 *   seen?: boolean, emotion?: string}} Detail
 *
 * @typedef {{event: "speech", speaker: string | null, text: string, segments: Segment[], keep: boolean,
 *   still: boolean, typewriter: boolean, silent: boolean, position: string} & Source} SpeechEvent
 * @typedef {Record<string, any>} Parameters Their types depend on the instruction.
 * @typedef {{event: "stage", instruction: string, parameters: Parameters}} StageEvent
 * @typedef {{event: "notice"} & ({kind: "added" | "removed"} & Item
 *   | {kind: "health" | "psyche" | "badges", value: number} | {kind: "game_over"})} NoticeEvent
 * @typedef {{event: "prompt", kind: string, title: string, options: string[], details: Detail[],
 *   takes_point: boolean, turn: number, timer: number | null, timer_format: string | null,
 *   statement?: [number, number]} & Status & Source} PromptEvent
 * @typedef {{event: "answer", kind: string, title: string, label: string}} AnswerEvent
 * @typedef {{event: "error", message: string, help: string | null} & Source} ErrorEvent
 * @typedef {{event: "end", reason: string} & Source} EndEvent
 * @typedef {SpeechEvent | StageEvent | NoticeEvent | PromptEvent | AnswerEvent | ErrorEvent | EndEvent
 *   | {event: "chapter", index: number | null} & Status | {event: "pause", duration: number}
 *   | {event: "warning", message: string}
 *   | {event: "break" | "start" | "live" | "skip" | "more"}} GameEvent
 */

/**
 * @typedef {{option: number} | {point: [number, number]}} Choice
 * @typedef {{command: "new" | "resume" | "undo"} | {command: "load", save: string}} Restart
 * @typedef {Restart | {command: "more" | "save" | "quit"} | {command: "read", lines: number}
 *   | {command: "locale", locale: string}
 *   | {command: "answer", turn: number, waited: number} & Choice} Command
 * @typedef {{events?: GameEvent[], refused?: string, save?: string}} Reply
 * @typedef {{severity: string, code: string, message: string, help: string | null, file: string | null,
 *   line: number | null, column: number | null}} Finding
 * @typedef {{kind: string, file: string, line: number, message: string, help: string | null, save: string | null,
 *   answer: string | null}} Fault
 * @typedef {{complete: boolean, faults: Fault[]}} Search
 * @typedef {{version: number, builds: number, built: number, findings: Finding[], search: Search | null}} Changes
 */

export {};
