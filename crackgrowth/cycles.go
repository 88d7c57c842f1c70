package crackgrowth

import (
	"context"
	"errors"
	"math"

	"github.com/tipfield/tipfield/crackgrowth/internal/checkpoint"
	"github.com/tipfield/tipfield/crackgrowth/internal/front"
	"github.com/tipfield/tipfield/crackgrowth/internal/loop"
)

// cycler grows a crack.
type cycler struct {
	record
	model    *Model
	owner    *Model // of the checkpoint: the model, or the one with a free front that this is a pass of
	growth   *Growth
	body     *body
	settings Settings
}

func (c *cycler) run(ctx context.Context) (*Solution, error) {
	keeper, err := c.start(ctx)
	if err != nil {
		return nil, err
	}
	for c.Phase != finished {
		if c.Phase == calibrating {
			err = c.calibrateNext(ctx)
		} else {
			err = c.increment(ctx)
		}
		if _, stalled := errors.AsType[*Stall](err); stalled {
			return c.solution(c.body.state(c.loads(c.Load)...)), err
		}
		if err != nil {
			return nil, err
		}
		if err := keeper.keep(c); err != nil {
			return nil, err
		}
		c.reportProgress()
	}
	return c.conclude()
}

// start sets the run up, afresh or from its checkpoint.
func (c *cycler) start(ctx context.Context) (*keeper, error) {
	keeper := newKeeper(c.model, c.owner, c.settings.Checkpoint)
	var snapshot []byte
	if c.settings.Resume && keeper.path != "" {
		var err error
		if snapshot, err = keeper.read(&c.record); err != nil {
			return nil, err
		}
	}
	if first := c.model.First(); snapshot == nil {
		c.Front, c.Final, c.Schedule = first, first.AtEnd(), newSchedule(c.model)
	}
	if err := c.completeResponses(ctx); err != nil {
		return nil, err
	}
	if err := c.buildBody(ctx); err != nil {
		return nil, err
	}
	if snapshot != nil {
		if err := c.restore(ctx, snapshot, keeper.path); err != nil {
			return nil, err
		}
	}
	keeper.effort = c.effort()
	for i := range c.Advances {
		if err := c.announce(i); err != nil {
			return nil, err
		}
	}
	return keeper, nil
}

// restore puts the body into a stored state. One that has the unknowns of every layer keeps them.
func (c *cycler) restore(ctx context.Context, snapshot []byte, path string) error {
	if c.body.Restore(snapshot) == nil {
		return nil
	}
	if c.body.tied == nil {
		return checkpoint.OtherVersion(path)
	}
	c.model = new(*c.model)
	c.model.everyLayer = true
	if err := c.buildBody(ctx); err != nil {
		return err
	}
	return c.restore(ctx, snapshot, path)
}

func (c *cycler) buildBody(ctx context.Context) (err error) {
	c.body = nil // two at once would double the memory
	if c.Phase == calibrating {
		c.body, err = c.model.elasticBody(ctx, c.Front, c.model.Last())
	} else {
		c.body, err = c.model.newBody(ctx, c.Front, c.model.Last(), true)
	}
	return err
}

// increment takes one load step.
func (c *cycler) increment(ctx context.Context) error {
	next := c.nextLoad()
	if err := c.body.load(ctx, c.loads(next)...); err != nil {
		stall, reached := c.body.stall(err, max(c.Schedule.Cycle, 1), []float64{c.Load}, []float64{next})
		if stall == nil {
			return err
		}
		c.Load = reached[0]
		return stall
	}
	c.Load = next
	return c.proceed()
}

func (c *cycler) response() response { return c.Responses[c.Front.Releases()] }

// unit is the load per unit of the loading's levels.
func (c *cycler) unit() float64 {
	if c.model.Loading.ControlK {
		return 1 / c.response().K
	}
	return 1
}

func (c *cycler) trace() *loop.Trace {
	if c.Phase == rising {
		return &c.Rise
	}
	return &c.Fall
}

func (c *cycler) nextLoad() float64 {
	switch {
	case c.Phase == settling || c.Phase == releasing:
		return c.Target
	case c.model.phased():
		return c.nextInPhase()
	case c.model.Loading.ControlDisplacement:
		return c.nextDisplacement()
	case c.Measured:
		return c.trace().Adapted(c.Target, c.model.fineIncrements(), c.response().CTOD)
	}
	return c.trace().Even(c.Target, c.model.increments())
}

// proceed takes note of an increment, and at a reversal decides what comes next.
func (c *cycler) proceed() error {
	if c.Phase == rising || c.Phase == falling {
		c.sample()
	}
	if c.Load != c.Target {
		return nil
	}
	switch {
	case c.Phase == rising:
		return c.atPeak()
	case c.Phase == releasing && c.growth.AtMax:
		c.beginFall()
	case c.Phase == falling:
		c.noteSingle()
		c.watchStrain()
		if !c.growth.AtMax && c.due() {
			return c.release()
		}
		c.beginRise()
	default:
		c.beginRise()
	}
	return nil
}

func (c *cycler) atPeak() error {
	// With a critical strain, any cycle may turn out to be the last.
	if c.Measured || c.byStrain() && !c.Final {
		c.PeakJ = c.body.probe.J(c.body)
		if !c.Final {
			if err := c.keepStill(); err != nil {
				return err
			}
		}
	}
	switch {
	case c.Final && c.Dwell >= c.finalCycles():
		if !c.growth.AtMax {
			c.Fall = nil // it belongs to the loop before
		}
		c.noteSingle()
		c.Phase = finished
		return nil
	case c.growth.AtMax:
		c.noteSingle()
		if c.due() {
			return c.release()
		}
	}
	c.beginFall()
	return nil
}

func (c *cycler) beginRise() {
	peak, started := c.Schedule.peak(&c.model.Loading, c.Load, c.body.crack(), c.unit())
	if !started {
		c.Phase, c.Target = settling, peak.load
		return
	}
	if limit := c.growth.MaxCycles; !c.Final && limit > 0 && c.Schedule.Cycle > limit {
		c.Final, c.Arrested = true, true
	}
	if c.Final {
		c.Valley = c.body.state(c.loads(c.Load)...)
	}
	c.Dwell++
	c.Single, c.Underloaded = peak.event || c.Underloaded, false
	c.begin(rising, peak, c.Dwell)
}

func (c *cycler) beginFall() {
	c.CyclicZones = make([]front.Zone, len(c.body.probe.Corners))
	dwell := c.Dwell
	if c.growth.AtMax {
		dwell++ // a loop that ends at its peak begins with this fall
	}
	valley := c.Schedule.valley(&c.model.Loading, c.Load, c.body.crack(), c.unit())
	c.Underloaded = valley.event
	c.begin(falling, valley, dwell)
}

// begin starts half a cycle, which belongs to the given loop at this front.
func (c *cycler) begin(p phase, end reversal, dwell int) {
	c.Phase, c.Target, c.Overloaded = p, end.load, c.Overloaded || end.event
	switch {
	case c.Single || end.event:
		c.Measured = true
	case c.Final:
		c.Measured = false
	case c.byStrain():
		// Which cycle is the last is not known beforehand, so err toward measuring.
		const margin, sameRange = 1.25, 1.05
		c.Measured = c.tipStrain()+margin*c.Gain >= c.growth.CriticalStrain || math.Abs(c.Target-c.Load) > sameRange*c.GainRange
	default:
		c.Measured = dwell == c.growth.Cycles
	}
	*c.trace() = nil
	c.sample()
}

func (c *cycler) byStrain() bool { return c.growth.CriticalStrain > 0 }

func (c *cycler) due() bool {
	if c.byStrain() {
		return !c.Final && c.tipStrain() >= c.growth.CriticalStrain
	}
	return !c.Final && c.Dwell >= c.growth.Cycles
}

// finalCycles are run at the last crack length, so that the last peak has the
// same history behind it as every measured one.
func (c *cycler) finalCycles() int {
	if c.byStrain() || c.Arrested {
		return 1
	}
	return c.growth.Cycles
}

// watchStrain follows the tip's gain per cycle, and stops a crack that has shaken down.
func (c *cycler) watchStrain() {
	if !c.byStrain() || c.Final {
		return
	}
	before := c.ValleyStrain
	if c.ValleyStrain = c.tipStrain(); len(c.Rise) == 0 {
		return // the front was released at the peak, so this tip has seen no whole cycle
	}
	c.Gain, c.GainRange = c.ValleyStrain-before, c.Rise.Last().Load-c.Rise.First().Load
	const shakenDown = 1e-7 // of the critical strain: ten million cycles an element
	c.Idle++
	if c.Gain > shakenDown*c.growth.CriticalStrain || c.Schedule.waiting(&c.model.Loading) {
		c.Idle = 0
	}
	if c.Idle > c.model.Loading.period() {
		c.Final, c.Arrested = true, true
	}
}

// release measures the cycle just done, and frees the front at the present load.
func (c *cycler) release() error {
	advance, next := c.advance(), c.Front.Shifted(1)
	if c.byStrain() {
		advance.Rate = (next.Crack() - advance.Crack) / float64(c.Dwell)
	}
	c.Advances, c.Loops = append(c.Advances, advance), append(c.Loops, c.loop())
	if !c.PeakJ.Clean {
		c.Unclean++
	}
	c.Front = next
	c.body.moveFront(next)
	c.Phase, c.Dwell, c.Rise, c.Fall, c.Overloaded = releasing, 0, nil, nil, false
	c.Final = next.AtEnd()
	c.ValleyStrain, c.Idle = c.tipStrain(), 0
	return c.announce(len(c.Advances) - 1)
}

func (c *cycler) announce(advance int) error {
	if c.settings.Advanced == nil {
		return nil
	}
	return c.settings.Advanced(c.Advances[advance], c.Loops[advance])
}

func (c *cycler) reportProgress() {
	cycles := c.finalCycles()
	total := (c.model.Last().Releases() + 1) * cycles
	done := c.Front.Releases()*cycles + min(max(c.Dwell-1, 0), cycles-1)
	if c.Phase == finished {
		done = total
	}
	c.settings.Progress(done, total)
}

func (c *cycler) solution(peak State) *Solution {
	s := c.body.solution(peak, c.Valley)
	s.Cycles, s.Advances, s.Loops, s.Arrested = c.Schedule.Cycle, c.Advances, c.Loops, c.Arrested
	s.Stills, s.Transients = c.Stills, transients(c.Singles, c.Advances)
	return s
}

func (c *cycler) conclude() (*Solution, error) {
	peak := c.body.state(c.loads(c.Load)...)
	clean, err := c.body.measurePeak(&peak)
	if err != nil {
		return nil, err
	}
	c.response().addT(&peak)
	s := c.solution(peak)
	s.Warnings = append(c.body.loadWarnings(s, clean && c.Unclean == 0), c.growthWarnings()...)
	return s, nil
}
