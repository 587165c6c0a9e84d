package memory

import (
	"io/fs"
	"path"
	"strconv"
	"strings"
)

// System returns the least that the machine, the control groups and the resource limits leave to
// the process. It reads Linux's /proc and /sys below root. Where there are none it finds no limit.
func System(root fs.FS) Allowance {
	s := system{root: root}
	if free, ok := s.number("proc/meminfo", "MemAvailable:"); ok {
		swap, _ := s.number("proc/meminfo", "SwapFree:")
		s.lower((free+swap)*kibibyte, "the machine's free memory")
	}
	s.readLimit("Max address space", "VmSize:", "ulimit -v")
	s.readLimit("Max data size", "VmData:", "ulimit -d")
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(line, ":")
		switch {
		case controllers == "": // version 2
			s.readGroup("sys/fs/cgroup", group, "memory.max", "anon ")
		case strings.Contains(controllers, "memory"):
			s.readGroup("sys/fs/cgroup/memory", group, "memory.limit_in_bytes", "total_rss ")
		}
	}
	return s.least
}

const kibibyte = 1024

type system struct {
	root  fs.FS
	least Allowance
}

func (s *system) lower(bytes float64, from string) {
	if s.least.Bytes == 0 || bytes < s.least.Bytes {
		s.least = Allowance{Bytes: max(bytes, 1), From: from}
	}
}

// readLimit takes a resource limit, less what the process has reserved of it. Go reserves much address space at once.
func (s *system) readLimit(limit, reserved, from string) {
	if most, ok := s.number("proc/self/limits", limit); ok {
		taken, _ := s.number("proc/self/status", reserved)
		s.lower(most-taken*kibibyte, from)
	}
}

// readGroup takes the limit of a control group and of each above it, less what their processes hold.
// Cached files do not count as held, for the kernel drops them.
func (s *system) readGroup(mount, group, limitFile, held string) {
	for group = path.Join("/", group); ; group = path.Dir(group) {
		if most, ok := s.number(path.Join(mount, group, limitFile), ""); ok {
			taken, _ := s.number(path.Join(mount, group, "memory.stat"), held)
			s.lower(most-taken, "the cgroup")
		}
		if group == "/" {
			return
		}
	}
}

// number returns the number after the label with which a line of a file begins. A word such as "max" is none.
func (s *system) number(file, label string) (float64, bool) {
	content, _ := fs.ReadFile(s.root, file)
	for line := range strings.Lines(string(content)) {
		rest, found := strings.CutPrefix(line, label)
		if words := strings.Fields(rest); found && len(words) > 0 {
			value, err := strconv.ParseUint(words[0], 10, 64)
			return float64(value), err == nil
		}
	}
	return 0, false
}
