package memory

import (
	"maps"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

func TestTheTightestLimitOfTheSystemHolds(t *testing.T) {
	machine := map[string]string{
		"proc/meminfo":                 "MemTotal: 99 kB\nMemAvailable:  60 kB\nSwapFree: 4 kB\n",
		"proc/self/status":             "VmSize:\t 3 kB\nVmData:\t 1 kB\n",
		"proc/self/limits":             "Max address space   unlimited   unlimited   bytes\n",
		"proc/self/cgroup":             "4:memory:/old/job\n0::/new/job\n",
		"sys/fs/cgroup/new/memory.max": "max\n",
	}
	for want, files := range map[Allowance]map[string]string{
		{64 * 1024, "the machine's free memory"}: nil,
		{1024, "ulimit -v"}:                      {"proc/self/limits": "Max address space  4096  unlimited  bytes\n"},
		{3072, "ulimit -d"}:                      {"proc/self/limits": "Max data size  4096  8192  bytes\n"},
		{700, "the cgroup"}: {
			"sys/fs/cgroup/new/job/memory.max": "5000\n",
			"sys/fs/cgroup/new/memory.max":     "900\n",
			"sys/fs/cgroup/new/memory.stat":    "anon_thp 1\nanon 200\nfile 600\n",
		},
		{800, "the cgroup"}: {"sys/fs/cgroup/memory/memory.limit_in_bytes": "800\n"}, // as a container sees its own
	} {
		all := maps.Clone(machine)
		maps.Copy(all, files)
		root := fstest.MapFS{}
		for name, content := range all {
			root[name] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := System(root); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	if got := System(fstest.MapFS{}); got != (Allowance{}) {
		t.Errorf("a system that tells nothing allows %v", got)
	}
}

func TestASizeNeedsAUnit(t *testing.T) {
	for text, want := range map[string]float64{"8GB": 8e9, "1.5 g": 1.5e9, "512MiB": 512 << 20, "Unlimited": 0} {
		if got, err := Parse(text); err != nil || got.Bytes != want {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"8", "GB", "-1GB", "0MB", "1,5GB"} {
		if _, err := Parse(text); !bad.IsInput(err) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestTheSumIsCheckedAndTheLargestPartNamed(t *testing.T) {
	small, large := Part{Bytes: 400 * mB, Lower: "--few"}, Part{Bytes: 700 * mB, Lower: "--many"}
	if err := Check(small, large); err != nil {
		t.Errorf("without an allowance: %v", err)
	}
	Allow(Allowance{Bytes: gB, From: "the test"})
	defer Allow(Allowance{})
	err := Check(small, large)
	if Check(large) != nil || !bad.IsInput(err) || !strings.Contains(err.Error(), "lower --many") {
		t.Errorf("got %v", err)
	}
}
