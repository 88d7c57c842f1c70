package parallel

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func TestChunksVisitEachIndexOnce(t *testing.T) {
	for _, n := range []int{0, 1, 7, 64, 1000} {
		visits := make([]int, n)
		Chunks(n, 7, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				visits[i]++
			}
		})
		for i, count := range visits {
			if count != 1 {
				t.Fatalf("n = %d: index %d visited %d times", n, i, count)
			}
		}
	}
}

func TestNestedLoopsFinish(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	var leaves func(depth int) int
	leaves = func(depth int) int {
		if depth == 0 {
			time.Sleep(200 * time.Microsecond) // long enough to put callers to sleep
			return 1
		}
		var counts [3]int
		For(len(counts), func(i int) { counts[i] = leaves(depth - 1) })
		return counts[0] + counts[1] + counts[2]
	}
	if got := leaves(5); got != 243 {
		t.Errorf("%d leaves, want 243", got)
	}
}

func TestPanicOnAnyThreadReachesTheCaller(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	defer func() {
		if got := fmt.Sprint(recover()); got != "broken" || len(shared.loops) > 0 {
			t.Errorf("recovered %q, with %d loops left", got, len(shared.loops))
		}
	}()
	For(8, func(int) {
		For(8, func(int) {
			runtime.Gosched()
			panic("broken")
		})
	})
}

// A caller that took a piece of the outer loop while it waits would want the lock that it holds.
func TestAWaitingCallerHelpsOnlyMutualLoops(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	var lock sync.Mutex
	var leaves atomic.Int64
	var branch func(depth int)
	branch = func(depth int) {
		if depth == 0 {
			time.Sleep(20 * time.Microsecond)
			leaves.Add(1)
			return
		}
		Mutual.Chunks(5, 2, func(int, int) { branch(depth - 1) })
	}
	For(12, func(i int) {
		if i%2 == 0 {
			lock.Lock()
			defer lock.Unlock()
		}
		branch(3)
	})
	if got := leaves.Load(); got != 12*27 {
		t.Errorf("%d leaves, want %d", got, 12*27)
	}
}
