/** See `CyclicKernel`. A strip is the two rows from `row` on. Its first tile is the panel that holds them, and has each of its pairs twice. */
export interface CyclicTile {
  row: number;
  from: number;
  to: number;
}

/** Numbers the tiles of the pairs among some orbits, strip by strip. They may be far too many to list. */
export class CyclicGrid {
  readonly tiles: number;
  readonly panelsInAllTiles: number = 0;
  /** For each strip, the number of its first tile. */
  private readonly firstTiles: Float64Array;
  private readonly panelCount: number;

  constructor(
    { count, leading }: Record<'count' | 'leading', number>,
    private readonly lanes: number,
    readonly panelsPerTile: number,
  ) {
    const strips = Math.ceil(leading / 2);
    this.panelCount = Math.ceil(count / lanes);
    this.firstTiles = new Float64Array(strips + 1);
    for (let strip = 0; strip < strips; strip++) {
      const panels = this.panelCount - this.ownPanel(strip);
      this.firstTiles[strip + 1] =
        this.firstTiles[strip] + 1 + Math.ceil((panels - 1) / panelsPerTile);
      this.panelsInAllTiles += panels;
    }
    this.tiles = this.firstTiles[strips];
  }

  tilesIn(strip: number): number {
    return this.firstTiles[strip + 1] - this.firstTiles[strip];
  }

  tileIn(strip: number, tile: number): CyclicTile {
    const own = this.ownPanel(strip);
    const end = own + 1 + tile * this.panelsPerTile;
    return {
      row: 2 * strip,
      from: Math.max(own, end - this.panelsPerTile),
      to: Math.min(this.panelCount, end),
    };
  }

  tileAt(index: number): CyclicTile {
    const { firstTiles } = this;
    let strip = 0;
    for (let after = firstTiles.length - 1; after - strip > 1;) {
      const middle = (strip + after) >> 1;
      if (firstTiles[middle] <= index) strip = middle;
      else after = middle;
    }
    return this.tileIn(strip, index - firstTiles[strip]);
  }

  private ownPanel(strip: number): number {
    return Math.floor((2 * strip) / this.lanes);
  }
}
