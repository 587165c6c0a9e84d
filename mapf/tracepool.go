package mapf

// PoolRecord is the history of a pool of tasks, from which any robot may be assigned any.
type PoolRecord struct {
	Size     int          `json:"size"`     // the most tasks that it holds at a time
	Tasks    []PooledTask `json:"tasks"`    // as they were revealed; a task's number is its index
	Schedule []Assignment `json:"schedule"` // in the order of time
}

// PooledTask is one task of a pool.
type PooledTask struct {
	Revealed int    `json:"revealed"`
	Errands  []Cell `json:"errands"`
	Done     []int  `json:"done,omitempty"` // the time of each errand that was done
}

// Assignment says which task a robot holds in the steps after a time.
type Assignment struct {
	Time  int `json:"time"`
	Agent int `json:"agent"`
	Task  int `json:"task"` // -1 for none
}
