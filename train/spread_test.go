package train

import (
	"context"
	"errors"
	"io"
	"net"
	"os"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/rlrhpp/rlrhpp/guide"
	"github.com/rlrhpp/rlrhpp/internal/testing/must"
)

// startWorker returns the stream to a remote worker in this process.
func startWorker(t *testing.T) io.ReadWriteCloser {
	near, far := net.Pipe()
	go func() {
		defer far.Close()
		_ = Work(t.Context(), far, far)
	}()
	return near
}

// forgetful gives each request to a new worker, as if the last had been killed.
type forgetful struct {
	t *testing.T

	mutex  sync.Mutex // a cancelled run calls Close from another goroutine
	worker io.ReadWriteCloser
	closed bool
}

func (f *forgetful) Read(reply []byte) (int, error) { return f.worker.Read(reply) }

func (f *forgetful) Write(request []byte) (int, error) {
	f.replaceWorker()
	return f.worker.Write(request)
}

func (f *forgetful) replaceWorker() {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if !f.closed {
		_ = f.worker.Close()
		f.worker = startWorker(f.t)
	}
}

func (f *forgetful) Close() error {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	f.closed = true
	return f.worker.Close()
}

// spreadOverThree spreads a run over two lasting workers, and one that is replaced again and again.
func spreadOverThree(t *testing.T, trainer *Trainer) *Trainer {
	replaced := &forgetful{t: t, worker: startWorker(t)}
	trainer.Spread([]io.ReadWriteCloser{startWorker(t), startWorker(t), replaced})
	return trainer
}

// outcome finishes a run, and returns the fingerprint of its folder, its guide model and its report.
func outcome(t *testing.T, trainer *Trainer, dir string) []any {
	defer trainer.Close()
	must.Do(trainer.Run(t.Context(), nil))
	return []any{fingerprint(dir), must.Get(trainer.Best()).GuideWeights(), must.Get(trainer.Report(t.Context()))}
}

func TestRemoteWorkersChangeNoBit(t *testing.T) {
	golden := goldenConfigs()
	shipped := tiny(advantageGroup)
	shipped.Guide, shipped.GuideFeatures, shipped.Iterations = guide.MethodLearned, true, 1
	configs := map[string]Config{"a trained guide": tinyGuided(advantageCritic)}
	if !testing.Short() {
		configs["the shipped guide"] = shipped
		for _, name := range []string{"critic cells", "branch cells", "local features"} {
			configs[name] = golden[name]
		}
	}
	for name, c := range configs {
		c.Threads, c.Shards = 2, 3
		here, there := t.TempDir(), t.TempDir()
		want := outcome(t, must.Get(Start(here, c, nil)), here)
		got := outcome(t, spreadOverThree(t, must.Get(Start(there, c, nil))), there)
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: remote workers give\n%v, and one process\n%v", name, got, want)
		}
	}
}

func TestASpreadRunResumesInOneProcessAndBack(t *testing.T) {
	c := tiny(advantageLocal)
	unbroken, broken := t.TempDir(), t.TempDir()
	finish(t, must.Get(Start(unbroken, c, nil)))

	oneIteration := func(trainer *Trainer) {
		ctx, interrupt := context.WithCancel(t.Context())
		if err := trainer.Run(ctx, func(Metrics) { interrupt() }); !errors.Is(err, context.Canceled) {
			t.Fatalf("an interrupted run ends with %v", err)
		}
		must.Do(trainer.Close())
	}
	oneIteration(spreadOverThree(t, must.Get(Start(broken, c, nil))))
	oneIteration(must.Get(Resume(broken, nil)))
	finish(t, spreadOverThree(t, must.Get(Resume(broken, nil))))
	if got, want := fingerprint(broken), fingerprint(unbroken); got != want {
		t.Errorf("the broken run has %s, and the unbroken one %s", got, want)
	}
}

func TestTheFailureOfARemoteWorkerIsNamed(t *testing.T) {
	failure := func(c Config, spoil func(*Trainer)) error {
		trainer := spreadOverThree(t, must.Get(Start(t.TempDir(), c, nil)))
		defer trainer.Close()
		spoil(trainer)
		return trainer.Run(t.Context(), nil)
	}
	wild := tiny(advantageCritic)
	wild.LearningRate = 1e30
	err := failure(wild, func(*Trainer) {})
	if !errors.Is(err, ErrDiverged) || strings.Count(err.Error(), "diverged") != 1 {
		t.Errorf("a run that diverges ends with %v", err)
	}

	own := tiny(advantageGroup)
	own.Map = t.TempDir() + "/yard.map"
	must.Do(os.WriteFile(own.Map, []byte(strings.Repeat("........\n", 8)), 0o600))
	for cause, spoil := range map[string]func(*Trainer){
		"cannot reach a worker": func(trainer *Trainer) { _ = trainer.pool.Close() },
		"on a worker: ":         func(trainer *Trainer) { trainer.config.Map += ".absent" },
	} {
		if err := failure(own, spoil); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("the run ends with %v, want %q", err, cause)
		}
	}
}
