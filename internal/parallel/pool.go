package parallel

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// loop is one call of For.
type loop struct {
	n    int64
	body func(int)
	next atomic.Int64
	// In a split loop the workers take their pieces from the end.
	split      bool
	mutual     bool
	fromEnd    atomic.Int64
	own        int64 // the pieces that the caller has taken
	unfinished atomic.Int64
	done       sync.WaitGroup
	crash      atomic.Pointer[crash]
}

func (l *loop) open() bool  { return l.next.Load() < l.n }
func (l *loop) ended() bool { return l.unfinished.Load() == 0 }

// runPiece reports false if no piece was left.
func (l *loop) runPiece(caller bool) bool {
	i := l.next.Add(1) - 1
	switch {
	case i >= l.n:
		return false
	case l.split && caller:
		i, l.own = l.own, l.own+1
	case l.split:
		i = l.n - l.fromEnd.Add(1)
	}
	l.call(int(i))
	if l.unfinished.Add(-1) == 0 {
		l.done.Done()
	}
	return true
}

// call keeps a panic for the caller of For: on a worker nothing could recover it.
func (l *loop) call(i int) {
	defer func() {
		if value := recover(); value != nil {
			c, nested := value.(*crash)
			if !nested {
				c = &crash{value, debug.Stack()}
			}
			l.crash.CompareAndSwap(nil, c)
		}
	}()
	if l.crash.Load() == nil {
		l.body(i)
	}
}

// crash is a panic with the place where it began. Package fmt prints its value
// alone; the runtime, if nothing recovers it, prints the stack too.
type crash struct {
	value any
	stack []byte
}

func (c *crash) Error() string              { return fmt.Sprintf("%v\n\n%s", c.value, c.stack) }
func (c *crash) Format(f fmt.State, _ rune) { _, _ = fmt.Fprint(f, c.value) }

// pool lets workers help with the loops that are under way. It keeps no more
// of them busy than there are cores: goroutines that took turns on the branches
// of a recursion would each hold that branch's memory.
type pool struct {
	lock    sync.Mutex
	loops   []*loop // the oldest, and so outermost, first
	offers  atomic.Int64
	workers int // less the callers of For that are asleep
}

var shared pool

func (p *pool) offer(l *loop) {
	p.lock.Lock()
	p.loops = append(p.loops, l)
	p.recruit(int(l.n) - 1)
	p.lock.Unlock()
	p.offers.Add(1)
}

func (p *pool) withdraw(l *loop) {
	p.lock.Lock()
	defer p.lock.Unlock()
	at := slices.Index(p.loops, l)
	p.loops = slices.Delete(p.loops, at, at+1)
}

// recruit starts up to count workers. The lock is held.
func (p *pool) recruit(count int) {
	for range min(count, runtime.GOMAXPROCS(0)-1-p.workers) {
		p.workers++
		go p.work()
	}
}

// await returns once the other threads have finished their pieces of a loop.
func (p *pool) await(own *loop) {
	for !own.ended() {
		seen, patience := p.offers.Load(), waking
		if own.mutual {
			if patience = idling; p.help() {
				continue
			}
		}
		if !spinUntil(patience, func() bool { return own.ended() || own.mutual && p.offers.Load() != seen }) {
			p.lendCore(own.done.Wait)
		}
	}
}

// help runs a piece of the oldest mutual loop, and reports whether there was one.
func (p *pool) help() bool {
	var l *loop
	p.lock.Lock()
	if at := slices.IndexFunc(p.loops, func(l *loop) bool { return l.mutual && l.open() }); at >= 0 {
		l = p.loops[at]
	}
	p.lock.Unlock()
	if l != nil {
		l.runPiece(false)
	}
	return l != nil
}

// lendCore lets another worker run while the caller sleeps in wait.
func (p *pool) lendCore(wait func()) {
	p.lock.Lock()
	p.workers--
	p.recruit(len(p.loops))
	p.lock.Unlock()
	wait()
	p.lock.Lock()
	p.workers++
	p.lock.Unlock()
}

func (p *pool) work() {
	for patient := true; ; {
		seen := p.offers.Load()
		l, stay := p.find(patient)
		switch {
		case !stay:
			return
		case l != nil:
			for l.runPiece(false) {
			}
			patient = true
		default:
			patient = spinUntil(idling, func() bool { return p.offers.Load() != seen })
		}
	}
}

// find returns the oldest loop with a piece left, or nil. It dismisses a worker
// that is one too many, or that finds nothing and has run out of patience.
func (p *pool) find(patient bool) (l *loop, stay bool) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if at := slices.IndexFunc(p.loops, (*loop).open); at >= 0 {
		l = p.loops[at]
	}
	if p.workers >= runtime.GOMAXPROCS(0) || l == nil && !patient {
		p.workers--
		return nil, false
	}
	return l, true
}

const (
	// waking is about as long as a sleeping thread takes to wake.
	waking = 100 * time.Microsecond
	// idling spans the serial work between the loops of a solver's increment. A worker
	// that had left would come back too late for the next, and with cold caches.
	idling = time.Millisecond
)

// spinUntil polls for a while, and reports whether the condition came true. Other goroutines get their turns.
func spinUntil(patience time.Duration, condition func() bool) bool {
	for start, turn := time.Now(), waking; !condition(); {
		if spent := time.Since(start); spent > patience {
			return false
		} else if spent > turn {
			runtime.Gosched()
			turn += waking
		}
	}
	return true
}
