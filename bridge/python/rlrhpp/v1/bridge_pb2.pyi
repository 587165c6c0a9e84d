from google.protobuf.internal import containers as _containers
from google.protobuf.internal import enum_type_wrapper as _enum_type_wrapper
from google.protobuf import descriptor as _descriptor
from google.protobuf import message as _message
from typing import ClassVar as _ClassVar, Iterable as _Iterable, Mapping as _Mapping, Optional as _Optional, Union as _Union

DESCRIPTOR: _descriptor.FileDescriptor

class Request(_message.Message):
    __slots__ = ("create", "reset", "step", "ask", "snapshot", "restore", "trace", "locate", "get_guide", "create_moves", "consult", "create_run", "answer", "measure", "share", "get_pools", "assign", "shared")
    CREATE_FIELD_NUMBER: _ClassVar[int]
    RESET_FIELD_NUMBER: _ClassVar[int]
    STEP_FIELD_NUMBER: _ClassVar[int]
    ASK_FIELD_NUMBER: _ClassVar[int]
    SNAPSHOT_FIELD_NUMBER: _ClassVar[int]
    RESTORE_FIELD_NUMBER: _ClassVar[int]
    TRACE_FIELD_NUMBER: _ClassVar[int]
    LOCATE_FIELD_NUMBER: _ClassVar[int]
    GET_GUIDE_FIELD_NUMBER: _ClassVar[int]
    CREATE_MOVES_FIELD_NUMBER: _ClassVar[int]
    CONSULT_FIELD_NUMBER: _ClassVar[int]
    CREATE_RUN_FIELD_NUMBER: _ClassVar[int]
    ANSWER_FIELD_NUMBER: _ClassVar[int]
    MEASURE_FIELD_NUMBER: _ClassVar[int]
    SHARE_FIELD_NUMBER: _ClassVar[int]
    GET_POOLS_FIELD_NUMBER: _ClassVar[int]
    ASSIGN_FIELD_NUMBER: _ClassVar[int]
    SHARED_FIELD_NUMBER: _ClassVar[int]
    create: Create
    reset: Reset
    step: Step
    ask: Ask
    snapshot: Snapshot
    restore: Snapshots
    trace: Trace
    locate: Locate
    get_guide: GetGuide
    create_moves: CreateMoves
    consult: Consult
    create_run: CreateRun
    answer: Answer
    measure: Measure
    share: Share
    get_pools: GetPools
    assign: Assign
    shared: bool
    def __init__(self, create: _Optional[_Union[Create, _Mapping]] = ..., reset: _Optional[_Union[Reset, _Mapping]] = ..., step: _Optional[_Union[Step, _Mapping]] = ..., ask: _Optional[_Union[Ask, _Mapping]] = ..., snapshot: _Optional[_Union[Snapshot, _Mapping]] = ..., restore: _Optional[_Union[Snapshots, _Mapping]] = ..., trace: _Optional[_Union[Trace, _Mapping]] = ..., locate: _Optional[_Union[Locate, _Mapping]] = ..., get_guide: _Optional[_Union[GetGuide, _Mapping]] = ..., create_moves: _Optional[_Union[CreateMoves, _Mapping]] = ..., consult: _Optional[_Union[Consult, _Mapping]] = ..., create_run: _Optional[_Union[CreateRun, _Mapping]] = ..., answer: _Optional[_Union[Answer, _Mapping]] = ..., measure: _Optional[_Union[Measure, _Mapping]] = ..., share: _Optional[_Union[Share, _Mapping]] = ..., get_pools: _Optional[_Union[GetPools, _Mapping]] = ..., assign: _Optional[_Union[Assign, _Mapping]] = ..., shared: bool = ...) -> None: ...

class Reply(_message.Message):
    __slots__ = ("refusal", "spec", "frame", "transition", "orders", "snapshots", "trace", "scene", "guide", "moves", "question", "result", "distances", "shared_memory", "pools")
    REFUSAL_FIELD_NUMBER: _ClassVar[int]
    SPEC_FIELD_NUMBER: _ClassVar[int]
    FRAME_FIELD_NUMBER: _ClassVar[int]
    TRANSITION_FIELD_NUMBER: _ClassVar[int]
    ORDERS_FIELD_NUMBER: _ClassVar[int]
    SNAPSHOTS_FIELD_NUMBER: _ClassVar[int]
    TRACE_FIELD_NUMBER: _ClassVar[int]
    SCENE_FIELD_NUMBER: _ClassVar[int]
    GUIDE_FIELD_NUMBER: _ClassVar[int]
    MOVES_FIELD_NUMBER: _ClassVar[int]
    QUESTION_FIELD_NUMBER: _ClassVar[int]
    RESULT_FIELD_NUMBER: _ClassVar[int]
    DISTANCES_FIELD_NUMBER: _ClassVar[int]
    SHARED_MEMORY_FIELD_NUMBER: _ClassVar[int]
    POOLS_FIELD_NUMBER: _ClassVar[int]
    refusal: Refusal
    spec: Spec
    frame: Frame
    transition: Transition
    orders: Array
    snapshots: Snapshots
    trace: bytes
    scene: Scene
    guide: Guide
    moves: Array
    question: Question
    result: bytes
    distances: Array
    shared_memory: SharedMemory
    pools: Pools
    def __init__(self, refusal: _Optional[_Union[Refusal, _Mapping]] = ..., spec: _Optional[_Union[Spec, _Mapping]] = ..., frame: _Optional[_Union[Frame, _Mapping]] = ..., transition: _Optional[_Union[Transition, _Mapping]] = ..., orders: _Optional[_Union[Array, _Mapping]] = ..., snapshots: _Optional[_Union[Snapshots, _Mapping]] = ..., trace: _Optional[bytes] = ..., scene: _Optional[_Union[Scene, _Mapping]] = ..., guide: _Optional[_Union[Guide, _Mapping]] = ..., moves: _Optional[_Union[Array, _Mapping]] = ..., question: _Optional[_Union[Question, _Mapping]] = ..., result: _Optional[bytes] = ..., distances: _Optional[_Union[Array, _Mapping]] = ..., shared_memory: _Optional[_Union[SharedMemory, _Mapping]] = ..., pools: _Optional[_Union[Pools, _Mapping]] = ...) -> None: ...

class Refusal(_message.Message):
    __slots__ = ("code", "message")
    CODE_FIELD_NUMBER: _ClassVar[int]
    MESSAGE_FIELD_NUMBER: _ClassVar[int]
    code: int
    message: str
    def __init__(self, code: _Optional[int] = ..., message: _Optional[str] = ...) -> None: ...

class Array(_message.Message):
    __slots__ = ("type", "shape", "data", "offset")
    class Type(int, metaclass=_enum_type_wrapper.EnumTypeWrapper):
        __slots__ = ()
        TYPE_UNSPECIFIED: _ClassVar[Array.Type]
        BOOL: _ClassVar[Array.Type]
        INT32: _ClassVar[Array.Type]
        INT64: _ClassVar[Array.Type]
        FLOAT32: _ClassVar[Array.Type]
        FLOAT64: _ClassVar[Array.Type]
        UINT8: _ClassVar[Array.Type]
    TYPE_UNSPECIFIED: Array.Type
    BOOL: Array.Type
    INT32: Array.Type
    INT64: Array.Type
    FLOAT32: Array.Type
    FLOAT64: Array.Type
    UINT8: Array.Type
    TYPE_FIELD_NUMBER: _ClassVar[int]
    SHAPE_FIELD_NUMBER: _ClassVar[int]
    DATA_FIELD_NUMBER: _ClassVar[int]
    OFFSET_FIELD_NUMBER: _ClassVar[int]
    type: Array.Type
    shape: _containers.RepeatedScalarFieldContainer[int]
    data: bytes
    offset: int
    def __init__(self, type: _Optional[_Union[Array.Type, str]] = ..., shape: _Optional[_Iterable[int]] = ..., data: _Optional[bytes] = ..., offset: _Optional[int] = ...) -> None: ...

class Create(_message.Message):
    __slots__ = ("envs", "options", "files", "starts", "tasks", "costs", "schedules")
    class FilesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: bytes
        def __init__(self, key: _Optional[str] = ..., value: _Optional[bytes] = ...) -> None: ...
    ENVS_FIELD_NUMBER: _ClassVar[int]
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    FILES_FIELD_NUMBER: _ClassVar[int]
    STARTS_FIELD_NUMBER: _ClassVar[int]
    TASKS_FIELD_NUMBER: _ClassVar[int]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    SCHEDULES_FIELD_NUMBER: _ClassVar[int]
    envs: int
    options: bytes
    files: _containers.ScalarMap[str, bytes]
    starts: _containers.RepeatedCompositeFieldContainer[Place]
    tasks: _containers.RepeatedCompositeFieldContainer[Places]
    costs: Array
    schedules: bool
    def __init__(self, envs: _Optional[int] = ..., options: _Optional[bytes] = ..., files: _Optional[_Mapping[str, bytes]] = ..., starts: _Optional[_Iterable[_Union[Place, _Mapping]]] = ..., tasks: _Optional[_Iterable[_Union[Places, _Mapping]]] = ..., costs: _Optional[_Union[Array, _Mapping]] = ..., schedules: bool = ...) -> None: ...

class CreateMoves(_message.Message):
    __slots__ = ("parts", "envs")
    PARTS_FIELD_NUMBER: _ClassVar[int]
    ENVS_FIELD_NUMBER: _ClassVar[int]
    parts: _containers.RepeatedCompositeFieldContainer[Create]
    envs: int
    def __init__(self, parts: _Optional[_Iterable[_Union[Create, _Mapping]]] = ..., envs: _Optional[int] = ...) -> None: ...

class CreateRun(_message.Message):
    __slots__ = ("create", "solves", "name")
    CREATE_FIELD_NUMBER: _ClassVar[int]
    SOLVES_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    create: Create
    solves: bool
    name: str
    def __init__(self, create: _Optional[_Union[Create, _Mapping]] = ..., solves: bool = ..., name: _Optional[str] = ...) -> None: ...

class Question(_message.Message):
    __slots__ = ("time", "scene", "routes", "observations", "pool")
    TIME_FIELD_NUMBER: _ClassVar[int]
    SCENE_FIELD_NUMBER: _ClassVar[int]
    ROUTES_FIELD_NUMBER: _ClassVar[int]
    OBSERVATIONS_FIELD_NUMBER: _ClassVar[int]
    POOL_FIELD_NUMBER: _ClassVar[int]
    time: int
    scene: Scene
    routes: Array
    observations: Array
    pool: Pool
    def __init__(self, time: _Optional[int] = ..., scene: _Optional[_Union[Scene, _Mapping]] = ..., routes: _Optional[_Union[Array, _Mapping]] = ..., observations: _Optional[_Union[Array, _Mapping]] = ..., pool: _Optional[_Union[Pool, _Mapping]] = ...) -> None: ...

class Answer(_message.Message):
    __slots__ = ("moves", "paths", "schedule")
    MOVES_FIELD_NUMBER: _ClassVar[int]
    PATHS_FIELD_NUMBER: _ClassVar[int]
    SCHEDULE_FIELD_NUMBER: _ClassVar[int]
    moves: Array
    paths: Array
    schedule: Schedule
    def __init__(self, moves: _Optional[_Union[Array, _Mapping]] = ..., paths: _Optional[_Union[Array, _Mapping]] = ..., schedule: _Optional[_Union[Schedule, _Mapping]] = ...) -> None: ...

class Pool(_message.Message):
    __slots__ = ("time", "positions", "facings", "held", "ids", "errands", "done")
    TIME_FIELD_NUMBER: _ClassVar[int]
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    FACINGS_FIELD_NUMBER: _ClassVar[int]
    HELD_FIELD_NUMBER: _ClassVar[int]
    IDS_FIELD_NUMBER: _ClassVar[int]
    ERRANDS_FIELD_NUMBER: _ClassVar[int]
    DONE_FIELD_NUMBER: _ClassVar[int]
    time: int
    positions: Array
    facings: Array
    held: Array
    ids: Array
    errands: Array
    done: Array
    def __init__(self, time: _Optional[int] = ..., positions: _Optional[_Union[Array, _Mapping]] = ..., facings: _Optional[_Union[Array, _Mapping]] = ..., held: _Optional[_Union[Array, _Mapping]] = ..., ids: _Optional[_Union[Array, _Mapping]] = ..., errands: _Optional[_Union[Array, _Mapping]] = ..., done: _Optional[_Union[Array, _Mapping]] = ...) -> None: ...

class Schedule(_message.Message):
    __slots__ = ("tasks",)
    TASKS_FIELD_NUMBER: _ClassVar[int]
    tasks: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, tasks: _Optional[_Iterable[int]] = ...) -> None: ...

class GetPools(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class Pools(_message.Message):
    __slots__ = ("pools",)
    class PoolsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: Pool
        def __init__(self, key: _Optional[int] = ..., value: _Optional[_Union[Pool, _Mapping]] = ...) -> None: ...
    POOLS_FIELD_NUMBER: _ClassVar[int]
    pools: _containers.MessageMap[int, Pool]
    def __init__(self, pools: _Optional[_Mapping[int, Pool]] = ...) -> None: ...

class Assign(_message.Message):
    __slots__ = ("schedules",)
    class SchedulesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: Schedule
        def __init__(self, key: _Optional[int] = ..., value: _Optional[_Union[Schedule, _Mapping]] = ...) -> None: ...
    SCHEDULES_FIELD_NUMBER: _ClassVar[int]
    schedules: _containers.MessageMap[int, Schedule]
    def __init__(self, schedules: _Optional[_Mapping[int, Schedule]] = ...) -> None: ...

class Measure(_message.Message):
    __slots__ = ("cells", "env")
    CELLS_FIELD_NUMBER: _ClassVar[int]
    ENV_FIELD_NUMBER: _ClassVar[int]
    cells: _containers.RepeatedScalarFieldContainer[int]
    env: int
    def __init__(self, cells: _Optional[_Iterable[int]] = ..., env: _Optional[int] = ...) -> None: ...

class Consult(_message.Message):
    __slots__ = ("options", "checkpoint")
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    options: bytes
    checkpoint: bytes
    def __init__(self, options: _Optional[bytes] = ..., checkpoint: _Optional[bytes] = ...) -> None: ...

class Share(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class SharedMemory(_message.Message):
    __slots__ = ("path", "name")
    PATH_FIELD_NUMBER: _ClassVar[int]
    NAME_FIELD_NUMBER: _ClassVar[int]
    path: str
    name: str
    def __init__(self, path: _Optional[str] = ..., name: _Optional[str] = ...) -> None: ...

class Guide(_message.Message):
    __slots__ = ("name", "file", "costs")
    NAME_FIELD_NUMBER: _ClassVar[int]
    FILE_FIELD_NUMBER: _ClassVar[int]
    COSTS_FIELD_NUMBER: _ClassVar[int]
    name: str
    file: bytes
    costs: Array
    def __init__(self, name: _Optional[str] = ..., file: _Optional[bytes] = ..., costs: _Optional[_Union[Array, _Mapping]] = ...) -> None: ...

class GetGuide(_message.Message):
    __slots__ = ("env",)
    ENV_FIELD_NUMBER: _ClassVar[int]
    env: int
    def __init__(self, env: _Optional[int] = ...) -> None: ...

class Place(_message.Message):
    __slots__ = ("row", "col")
    ROW_FIELD_NUMBER: _ClassVar[int]
    COL_FIELD_NUMBER: _ClassVar[int]
    row: int
    col: int
    def __init__(self, row: _Optional[int] = ..., col: _Optional[int] = ...) -> None: ...

class Places(_message.Message):
    __slots__ = ("places",)
    PLACES_FIELD_NUMBER: _ClassVar[int]
    places: _containers.RepeatedCompositeFieldContainer[Place]
    def __init__(self, places: _Optional[_Iterable[_Union[Place, _Mapping]]] = ...) -> None: ...

class Spec(_message.Message):
    __slots__ = ("options", "map", "observation", "max_message", "settings", "units", "parts")
    class SettingsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: str
        def __init__(self, key: _Optional[str] = ..., value: _Optional[str] = ...) -> None: ...
    OPTIONS_FIELD_NUMBER: _ClassVar[int]
    MAP_FIELD_NUMBER: _ClassVar[int]
    OBSERVATION_FIELD_NUMBER: _ClassVar[int]
    MAX_MESSAGE_FIELD_NUMBER: _ClassVar[int]
    SETTINGS_FIELD_NUMBER: _ClassVar[int]
    UNITS_FIELD_NUMBER: _ClassVar[int]
    PARTS_FIELD_NUMBER: _ClassVar[int]
    options: bytes
    map: _containers.RepeatedScalarFieldContainer[str]
    observation: Array
    max_message: int
    settings: _containers.ScalarMap[str, str]
    units: bytes
    parts: _containers.RepeatedCompositeFieldContainer[Spec]
    def __init__(self, options: _Optional[bytes] = ..., map: _Optional[_Iterable[str]] = ..., observation: _Optional[_Union[Array, _Mapping]] = ..., max_message: _Optional[int] = ..., settings: _Optional[_Mapping[str, str]] = ..., units: _Optional[bytes] = ..., parts: _Optional[_Iterable[_Union[Spec, _Mapping]]] = ...) -> None: ...

class Reset(_message.Message):
    __slots__ = ("seeds", "guides")
    class SeedsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: int
        def __init__(self, key: _Optional[int] = ..., value: _Optional[int] = ...) -> None: ...
    SEEDS_FIELD_NUMBER: _ClassVar[int]
    GUIDES_FIELD_NUMBER: _ClassVar[int]
    seeds: _containers.ScalarMap[int, int]
    guides: _containers.RepeatedCompositeFieldContainer[NewGuide]
    def __init__(self, seeds: _Optional[_Mapping[int, int]] = ..., guides: _Optional[_Iterable[_Union[NewGuide, _Mapping]]] = ...) -> None: ...

class NewGuide(_message.Message):
    __slots__ = ("guide", "envs")
    GUIDE_FIELD_NUMBER: _ClassVar[int]
    ENVS_FIELD_NUMBER: _ClassVar[int]
    guide: Guide
    envs: _containers.RepeatedScalarFieldContainer[int]
    def __init__(self, guide: _Optional[_Union[Guide, _Mapping]] = ..., envs: _Optional[_Iterable[int]] = ...) -> None: ...

class Step(_message.Message):
    __slots__ = ("orders", "idle", "then", "moves")
    ORDERS_FIELD_NUMBER: _ClassVar[int]
    IDLE_FIELD_NUMBER: _ClassVar[int]
    THEN_FIELD_NUMBER: _ClassVar[int]
    MOVES_FIELD_NUMBER: _ClassVar[int]
    orders: Array
    idle: _containers.RepeatedScalarFieldContainer[int]
    then: Reset
    moves: Array
    def __init__(self, orders: _Optional[_Union[Array, _Mapping]] = ..., idle: _Optional[_Iterable[int]] = ..., then: _Optional[_Union[Reset, _Mapping]] = ..., moves: _Optional[_Union[Array, _Mapping]] = ...) -> None: ...

class Frame(_message.Message):
    __slots__ = ("observations", "info")
    class InfoEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: Array
        def __init__(self, key: _Optional[str] = ..., value: _Optional[_Union[Array, _Mapping]] = ...) -> None: ...
    OBSERVATIONS_FIELD_NUMBER: _ClassVar[int]
    INFO_FIELD_NUMBER: _ClassVar[int]
    observations: Array
    info: _containers.MessageMap[str, Array]
    def __init__(self, observations: _Optional[_Union[Array, _Mapping]] = ..., info: _Optional[_Mapping[str, Array]] = ...) -> None: ...

class Transition(_message.Message):
    __slots__ = ("rewards", "truncated", "frame", "final")
    REWARDS_FIELD_NUMBER: _ClassVar[int]
    TRUNCATED_FIELD_NUMBER: _ClassVar[int]
    FRAME_FIELD_NUMBER: _ClassVar[int]
    FINAL_FIELD_NUMBER: _ClassVar[int]
    rewards: Array
    truncated: Array
    frame: Frame
    final: Frame
    def __init__(self, rewards: _Optional[_Union[Array, _Mapping]] = ..., truncated: _Optional[_Union[Array, _Mapping]] = ..., frame: _Optional[_Union[Frame, _Mapping]] = ..., final: _Optional[_Union[Frame, _Mapping]] = ...) -> None: ...

class Ask(_message.Message):
    __slots__ = ("orders", "orderer")
    ORDERS_FIELD_NUMBER: _ClassVar[int]
    ORDERER_FIELD_NUMBER: _ClassVar[int]
    orders: int
    orderer: Orderer
    def __init__(self, orders: _Optional[int] = ..., orderer: _Optional[_Union[Orderer, _Mapping]] = ...) -> None: ...

class Orderer(_message.Message):
    __slots__ = ("solver", "policy", "checkpoint")
    SOLVER_FIELD_NUMBER: _ClassVar[int]
    POLICY_FIELD_NUMBER: _ClassVar[int]
    CHECKPOINT_FIELD_NUMBER: _ClassVar[int]
    solver: str
    policy: str
    checkpoint: bytes
    def __init__(self, solver: _Optional[str] = ..., policy: _Optional[str] = ..., checkpoint: _Optional[bytes] = ...) -> None: ...

class Snapshot(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class Snapshots(_message.Message):
    __slots__ = ("states",)
    class StatesEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: int
        value: bytes
        def __init__(self, key: _Optional[int] = ..., value: _Optional[bytes] = ...) -> None: ...
    STATES_FIELD_NUMBER: _ClassVar[int]
    states: _containers.ScalarMap[int, bytes]
    def __init__(self, states: _Optional[_Mapping[int, bytes]] = ...) -> None: ...

class Trace(_message.Message):
    __slots__ = ("env",)
    ENV_FIELD_NUMBER: _ClassVar[int]
    env: int
    def __init__(self, env: _Optional[int] = ...) -> None: ...

class Locate(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class Scene(_message.Message):
    __slots__ = ("positions", "goals", "facings")
    POSITIONS_FIELD_NUMBER: _ClassVar[int]
    GOALS_FIELD_NUMBER: _ClassVar[int]
    FACINGS_FIELD_NUMBER: _ClassVar[int]
    positions: Array
    goals: Array
    facings: Array
    def __init__(self, positions: _Optional[_Union[Array, _Mapping]] = ..., goals: _Optional[_Union[Array, _Mapping]] = ..., facings: _Optional[_Union[Array, _Mapping]] = ...) -> None: ...

class StatusRequest(_message.Message):
    __slots__ = ()
    def __init__(self) -> None: ...

class StatusReply(_message.Message):
    __slots__ = ("version", "layouts", "policies", "limits", "batches", "envs", "reserved_bytes", "heap_bytes", "goroutines")
    class LimitsEntry(_message.Message):
        __slots__ = ("key", "value")
        KEY_FIELD_NUMBER: _ClassVar[int]
        VALUE_FIELD_NUMBER: _ClassVar[int]
        key: str
        value: int
        def __init__(self, key: _Optional[str] = ..., value: _Optional[int] = ...) -> None: ...
    VERSION_FIELD_NUMBER: _ClassVar[int]
    LAYOUTS_FIELD_NUMBER: _ClassVar[int]
    POLICIES_FIELD_NUMBER: _ClassVar[int]
    LIMITS_FIELD_NUMBER: _ClassVar[int]
    BATCHES_FIELD_NUMBER: _ClassVar[int]
    ENVS_FIELD_NUMBER: _ClassVar[int]
    RESERVED_BYTES_FIELD_NUMBER: _ClassVar[int]
    HEAP_BYTES_FIELD_NUMBER: _ClassVar[int]
    GOROUTINES_FIELD_NUMBER: _ClassVar[int]
    version: str
    layouts: _containers.RepeatedScalarFieldContainer[str]
    policies: _containers.RepeatedScalarFieldContainer[str]
    limits: _containers.ScalarMap[str, int]
    batches: int
    envs: int
    reserved_bytes: int
    heap_bytes: int
    goroutines: int
    def __init__(self, version: _Optional[str] = ..., layouts: _Optional[_Iterable[str]] = ..., policies: _Optional[_Iterable[str]] = ..., limits: _Optional[_Mapping[str, int]] = ..., batches: _Optional[int] = ..., envs: _Optional[int] = ..., reserved_bytes: _Optional[int] = ..., heap_bytes: _Optional[int] = ..., goroutines: _Optional[int] = ...) -> None: ...
