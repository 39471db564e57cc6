package parallel

import (
	"runtime"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

func TestEachTaskIsDoneOnce(t *testing.T) {
	for _, count := range []int{0, 1, 2, 1000} {
		calls := make([]atomic.Int32, count)
		Each(count, func(i int) { calls[i].Add(1) })
		for i := range calls {
			if n := calls[i].Load(); n != 1 {
				t.Fatalf("of %d tasks, number %d was done %d times", count, i, n)
			}
		}
	}
}

// onCores runs a test with so many threads, in a bubble where it can wait for them all to block.
func onCores(t *testing.T, cores int, test func(t *testing.T)) {
	before := runtime.GOMAXPROCS(cores)
	defer runtime.GOMAXPROCS(before)
	synctest.Test(t, test)
}

func TestEachRunsOneTaskForEachCore(t *testing.T) {
	onCores(t, 3, func(t *testing.T) {
		var begun atomic.Int32
		release := make(chan struct{})
		defer close(release)
		go Each(10, func(int) {
			begun.Add(1)
			<-release
		})
		synctest.Wait()
		if n := begun.Load(); n != 3 {
			t.Errorf("%d tasks run at once on 3 cores", n)
		}
	})
}

func TestEachWaitsForTheLastTask(t *testing.T) {
	// The caller takes one of the tasks, and any of them may be the last.
	const tasks = 4
	for last := range tasks {
		onCores(t, tasks, func(t *testing.T) {
			var returned atomic.Bool
			releaseOthers, releaseLast := make(chan struct{}), make(chan struct{})
			defer close(releaseLast)
			go func() {
				Each(tasks, func(i int) {
					<-releaseOthers
					if i == last {
						<-releaseLast
					}
				})
				returned.Store(true)
			}()
			synctest.Wait()
			close(releaseOthers)
			synctest.Wait()
			if returned.Load() {
				t.Errorf("Each returned while task %d was running", last)
			}
		})
	}
}
