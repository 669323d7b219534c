/** The declarations of the documents and values that the library gave out. */
type Mode = "play" | "record";
type Outcome = "served" | "rejected" | "error";
type Method = "deterministic" | "statistical" | "gaussian" | "mean";
type StreamId = number;
/** Later versions may name further resources. */
type Resource = string;
export interface Percentiles {
    readonly count: number;
    readonly mean: number;
    readonly p50: number;
    readonly p90: number;
    readonly p95: number;
    readonly p99: number;
    readonly max: number;
}
export interface ComponentResult {
    utilisation: number;
    meanQueueLength: number;
    responseSeconds: Percentiles | null;
    bits: number;
    counts: Record<string, number>;
}
export interface ModuleResult {
    host: string;
    received: number;
    recorded: number;
    discarded: number;
    cpuSeconds: number;
    waitSeconds: number;
}
export interface PathResult {
    readonly steps: readonly string[];
    readonly delaySeconds: Percentiles;
    readonly shares: Record<string, number>;
}
export interface ServiceResult {
    streamId: number;
    film: string;
    mode: Mode;
    outcome: Outcome;
    reason: string | null;
    orderedSeconds: number;
    endedSeconds: number | null;
    startupSeconds: number | null;
    firstBlock: number | null;
    blocks: number;
    bits: number;
    lateBlocks: number;
    stallSeconds: number;
    stagingSeconds: number;
    lostBlocks: number;
    lostBits: number;
    overflows: number;
    feedbackMessages: number;
    peakBufferBits: number;
}
export interface ClientResult {
    id: number;
    services: ServiceResult[];
    errors: {
        seconds: number;
        order: string;
        reason: string;
    }[];
}
export interface Traffic {
    readBits: number;
    writtenBits: number;
}
export interface ServerResult {
    admitted: number;
    rejected: number;
    errors: number;
    blockingProbability: number | null;
    startupSeconds: Percentiles | null;
    playedBlocks: number;
    lateBlocks: number;
    starvedBlocks: number;
    stallSeconds: number;
    meanStreams: number;
    peakStreams: number;
    rounds: number;
    overloadedRounds: number;
    overloadProbability: number;
    utilisation: number;
    openStreams: number;
    reservedStreams: number;
    peakMemoryBits: number;
    discardedBits: number;
    unwrittenBits: number;
    aborted: number;
    disk: Traffic;
    tape: Traffic;
    copies: {
        started: number;
        finished: number;
        rejected: number;
        failed: number;
    };
    evictions: number;
}
export interface AppResult {
    seconds: number;
    bits: number;
    bitRate: number;
    failed: boolean;
}
export interface RunResult {
    format: 1;
    version: string;
    seed: number;
    partial: boolean;
    simulatedSeconds: number;
    messages: number;
    fingerprint: string;
    server: ServerResult;
    clients: ClientResult[];
    components: Record<string, ComponentResult>;
    bottleneck: string | null;
    events: {
        seconds: number;
        component: string;
        event: string;
    }[];
    apps: Record<string, AppResult>;
    modules: Record<string, ModuleResult>;
    paths: PathResult[];
    warnings: string[];
    configuration: Readonly<Record<string, string>>;
}
export interface Verified {
    readonly streams: number;
    readonly replications: number;
    readonly rounds: number;
    readonly overloadProbability: number;
    readonly low: number;
    readonly high: number;
    readonly bursts: {
        readonly count: number;
        readonly meanRounds: number | null;
        readonly longestRounds: number;
    };
}
export type StreamCounts = Record<Method, number>;
export interface OperatingPoint {
    readonly streams: number;
    readonly overloadProbability: number;
    readonly secondsBetweenOverloads: number | null;
    readonly keepsPromise: boolean;
    readonly memoryBits: number;
}
export interface FilmPlan {
    readonly name: string;
    readonly meanBitRate: number;
    readonly streams: StreamCounts;
    readonly recordings: number;
    readonly fifoBits: number;
    readonly startupSeconds: number;
}
export interface PlanResult {
    readonly format: 1;
    readonly promisedProbability: number;
    readonly roundSeconds: number;
    readonly mix: readonly {
        readonly film: string;
        readonly mode: Mode;
        readonly share: number;
    }[];
    readonly streams: StreamCounts;
    readonly overloadProbability: number;
    readonly bottleneck: Resource;
    readonly memoryBits: number;
    readonly startupSeconds: number;
    readonly methods: Record<Method, OperatingPoint>;
    readonly own?: OperatingPoint;
    readonly streamsDuringCopy: number | null;
    readonly degraded: {
        readonly streams: StreamCounts;
    } | null;
    readonly needs?: OperatingPoint & {
        readonly diskBitRate: number | null;
    };
    readonly films: readonly FilmPlan[];
    readonly codecs?: readonly FilmPlan[];
    readonly verified?: Verified;
}
export type Variables = Readonly<Record<string, string | number>>;
export interface Estimate {
    readonly mean: number;
    readonly low: number | null;
    readonly high: number | null;
}
export interface PointResult {
    readonly variables: Variables;
    readonly runs: readonly {
        repetition: number;
        seed: number;
        fingerprint: string;
    }[];
    readonly metrics: Readonly<Record<string, Estimate>>;
    readonly warnings: readonly string[];
}
export interface Failure {
    readonly variables: Variables;
    readonly repetition: number;
    readonly error: string;
    readonly badInput: boolean;
}
export interface SweepResult {
    readonly format: 1;
    readonly version: string;
    readonly points: readonly PointResult[];
    readonly failures: readonly Failure[];
}
export interface Distribution {
    readonly sizes: Float64Array;
    readonly shares: Float64Array;
    readonly least: number;
    readonly peak: number;
    readonly mean: number;
    readonly variance: number;
}
export interface Term {
    readonly distribution: Distribution;
    readonly count: number;
}
export interface RoundDemand {
    readonly terms: readonly Term[];
    readonly budgetBits: number;
}
export interface Message {
    readonly type: string;
    readonly streamId: StreamId;
    readonly bits?: number;
    readonly block?: number;
}
