// What the server sends. Lengths are in mm, and a beam is known by its place among the results.

export type Status = "FAIL" | "REVIEW" | "NOT_CHECKED" | "PASS" | "NO_OPENINGS";

export interface ServerState {
  folder: string;
  files: { name: string; role: string }[];
  command: string;
  version: number;
  searched: boolean;
  problem: string;
  doing: { title: string; stage: string; share: number | null } | null;
}

export interface Row {
  place: number;
  key: string;
  name: string;
  mark: string;
  section: string | null;
  status: Status;
  severity: number;
  used: number | null;
  accepted: boolean;
  reason: string;
  ends: number[] | null;
  floor: Floor;
}

export interface Floor {
  name: string;
  rows: Row[];
  services: number[];
}

export interface Penetration {
  id: string;
  number: number;
  beam: number;
  opening: number | null;
  x: number;
  size: string;
  where: string;
  use: string;
  services: string[];
  requests: string[];
  verdict: Status;
  used: number | null;
  reason: string;
  flats: string;
  state: "requested" | "approved" | "rejected" | "cut";
  change: "new" | "same" | "moved" | "resized";
  details: string;
  decision: string;
  lapsed: boolean;
}

export interface Question {
  text: string;
  worth: string;
  beams: number[];
  answers: { text: string; passes: number | null; advice: string; blanks: Blank[] }[];
}

export interface Blank {
  name: string;
  label: string;
  unit: string;
}

export interface Field {
  key: string;
  label: string;
  hint: string;
  unit: string;
  value: string;
  usual: string;
  needs: string;
  choices: [string, string][];
}

export interface Shape {
  up: number[];
  sizes: number[];
  holes: [outline: number, x: number, z: number, proposed: boolean][];
}

export interface Index {
  name: string;
  method: string;
  project: { name?: string };
  statuses: Record<Status, string>;
  beams: Row[];
  byKey: Map<string, Row>;
  floors: Floor[];
  footprints: { id: string; name: string; troubled: boolean; outline: number[][] }[];
  app: {
    penetrations: Penetration[];
    gone: { id: string; text: string }[];
    revisions: { name: string; date: string }[];
    questions: Question[];
    basis: { title: string; fields: Field[] }[];
    hasSettings: boolean;
    missed: string[];
    warnings: string[];
    tallies: string[];
    papers: { kind: string; group: string; title: string; about: string }[];
    steps: { size: number; shift: number };
    scene: string;
    origin: number[];
    shapes: (Shape | null)[];
    outlines: number[][][];
  };
}

export interface Move {
  services: string[];
  shift: number[];
  title: string;
  text?: string;
}

export interface Action {
  key: string;
  party: "services" | "engineer" | "fabricator";
  owner: string;
  title: string;
  detail: string;
  status: Status;
  penetrations: number[];
  beams: number[];
  moves: Move[];
}

export interface Hole {
  round: boolean;
  x: number;
  z: number;
  length: number;
  height: number;
  instead?: number | null;
}

export interface Beam {
  row: Row;
  length: number;
  depth: number;
  ends: string[];
  premises: string[][];
  notes: string[];
  openings: { at: number[]; length: number; size: string; status: Status; proposed: boolean }[];
  services: { name: string; outline: number[][] }[];
  design?: { supports: [number, boolean, string][] };
}

export interface OpenBeam {
  beam: Beam;
  advised: boolean;
  reason: string;
  holes: Hole[];
  taken: { name: string; box: [number, number, number, number] }[];
  services: string[];
  canTry: boolean;
}

export interface TriedBeam {
  beam: number;
  status: Status;
  used: number | null;
  reason: string;
  isClear: boolean;
  outcome: string;
  onceCut: Status | null;
  detail: string;
  note: string;
  openings: { outline: number[][]; status: Status; proposed: boolean }[];
}

export type Trial = { beam: number; hole: Hole; move?: undefined } | { move: Move; hole?: undefined; beam?: undefined };

export interface Outcome {
  of: Trial;
  beams: TriedBeam[];
  error?: string;
  text?: string;
  status?: Status;
  used?: number | null;
  reason?: string;
  notes?: string;
  quick: boolean;
  services?: string[];
}

export interface Range {
  status: Status;
  from: number;
  to: number;
}

export interface Store {
  server: ServerState | null;
  version: number;
  actions: Action[] | null;
  page: "model" | "setup" | "issue";
  view: "both" | "plan" | "solid";
  floor: Floor | null;
  whole: boolean;
  row: Row | null;
  penetration: Penetration | null;
  focus: { key: string; beams: Set<number>; services: Set<string> } | null;
  open: OpenBeam | null;
  trial: Trial | null;
  outcome: Outcome | null;
  band: { of: string; ranges: Range[]; done: boolean } | null;
  zones: { size: string; beams: [number, Range[]][] } | null;
}
