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

func TestEachRunsOneTaskForEachCoreAndWaitsForAll(t *testing.T) {
	const cores, tasks = 3, 10
	before := runtime.GOMAXPROCS(cores)
	defer runtime.GOMAXPROCS(before)
	synctest.Test(t, func(t *testing.T) {
		var begun atomic.Int32
		var returned atomic.Bool
		release := make(chan struct{})
		go func() {
			Each(tasks, func(int) {
				begun.Add(1)
				<-release
			})
			returned.Store(true)
		}()
		for done := range tasks {
			synctest.Wait()
			if want := min(done+cores, tasks); int(begun.Load()) != want || returned.Load() {
				t.Errorf("with %d tasks done, %d have begun, want %d; returned: %v", done, begun.Load(), want, returned.Load())
			}
			release <- struct{}{}
		}
		synctest.Wait()
		if !returned.Load() {
			t.Error("every task is done, but Each has not returned")
		}
	})
}
