package parallel

import "runtime"

// For calls body(i) once for each i in [0, n), and returns when all are done.
// Calls start in rising order of i, and must not wait for one another. Loops
// may be nested: all of them share the cores. A panic in body is raised again
// in the caller, once the calls under way have ended.
func For(n int, body func(i int)) { Loops{}.For(n, body) }

// Chunks calls body(lo, hi) for the pieces [lo, hi) of [0, n) that are size
// long, the last perhaps shorter. The piece's number is lo/size. The caller works from
// the start and its helpers from the end, so a loop that is repeated finds its data in the same caches.
func Chunks(n, size int, body func(lo, hi int)) { Loops{}.Chunks(n, size, body) }

// Loops is a way of running them.
type Loops struct{ mutual bool }

// Mutual suits a recursion of short loops. A caller that waits for one works on the others
// meanwhile, so no body may take a lock that is held round such a call.
var Mutual = Loops{mutual: true}

// For is as the function.
func (kind Loops) For(n int, body func(i int)) { kind.run(n, false, body) }

// Chunks is as the function.
func (kind Loops) Chunks(n, size int, body func(lo, hi int)) {
	kind.run((n+size-1)/size, true, func(piece int) {
		body(piece*size, min((piece+1)*size, n))
	})
}

func (kind Loops) run(n int, split bool, body func(i int)) {
	if n <= 1 || runtime.GOMAXPROCS(0) == 1 {
		for i := range n {
			body(i)
		}
		return
	}
	l := &loop{n: int64(n), body: body, split: split, mutual: kind.mutual}
	l.unfinished.Store(l.n)
	l.done.Add(1)
	shared.offer(l)
	for l.runPiece(true) {
	}
	shared.withdraw(l)
	shared.await(l)
	if crash := l.crash.Load(); crash != nil {
		panic(crash)
	}
}
