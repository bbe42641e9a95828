//! A figure as SVG, by `plotters`.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::series::DashedLineSeries;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Figure, Mark, Panel, Series};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

const WIDTH: u32 = 1140;
const PANEL_HEIGHT: u32 = 340;
const TITLE_HEIGHT: u32 = 44;
const LEGEND_LINE: i32 = 17;
const FONT: &str = "sans-serif";

/// The colours of Okabe and Ito, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
];
const GREY: RGBColor = RGBColor(110, 110, 110);
const GRID: RGBColor = RGBColor(230, 230, 230);

impl Figure {
    pub(crate) fn svg(&self, title: &str) -> Result<String> {
        let rows = self.panels.len().div_ceil(self.columns);
        let size = (WIDTH, TITLE_HEIGHT + PANEL_HEIGHT * rows as u32);
        let mut svg = String::new();
        {
            let page = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            page.fill(&WHITE)?;
            let (top, body) = page.split_vertically(TITLE_HEIGHT);
            top.draw_text(title, &text(25), (18, 22))?;
            for (panel, area) in self.panels.iter().zip(body.split_evenly((rows, self.columns))) {
                let (chart, legend) = area.split_vertically(PANEL_HEIGHT as i32 - 3 * LEGEND_LINE);
                draw_chart(panel, &chart)?;
                draw_legend(&panel.series, &legend)?;
            }
            page.present()?;
        }
        Ok(svg)
    }
}

fn text(size: i32) -> TextStyle<'static> {
    TextStyle::from((FONT, size).into_font()).pos(Pos::new(HPos::Left, VPos::Center))
}

/// The colour of the series at `place` among `all`.
fn colour(all: &[Series], place: usize) -> RGBColor {
    let is_dashed = |series: &Series| series.mark == Mark::Dashed;
    let alike = all[..place].iter().filter(|other| is_dashed(other) == is_dashed(&all[place]));
    if all[place].mark == Mark::Reference { GREY } else { COLOURS[alike.count() % COLOURS.len()] }
}

fn draw_chart(panel: &Panel, area: &Area) -> Result<()> {
    let points = || panel.series.iter().flat_map(|series| &series.points);
    let (x, y) = (panel.x.fit(points().map(|at| at.0)), panel.y.fit(points().map(|at| at.1)));
    let mut chart = ChartBuilder::on(area)
        .caption(&panel.title, (FONT, 17, FontStyle::Bold))
        .margin(6)
        .margin_right(18)
        .x_label_area_size(40)
        .y_label_area_size(66)
        .build_cartesian_2d(x, y)?;
    (chart.configure_mesh().bold_line_style(GRID).axis_style(GREY))
        .label_style((FONT, 14))
        .axis_desc_style((FONT, 15))
        .x_desc(&panel.x.label)
        .y_desc(&panel.y.label)
        .draw()?;
    // The first series is the one that a panel is about, so it is drawn on top.
    for (place, series) in panel.series.iter().enumerate().rev() {
        let (colour, points) = (colour(&panel.series, place), series.points.iter().copied());
        let line = colour.stroke_width(2);
        match series.mark {
            Mark::Joined => {
                chart.draw_series(LineSeries::new(points, line.filled()).point_size(3))?
            }
            Mark::Line => chart.draw_series(LineSeries::new(points, line))?,
            Mark::Dashed | Mark::Reference => {
                chart.draw_series(DashedLineSeries::new(points, 6, 4, line))?
            }
            Mark::Dots => {
                let radius = if series.points.len() > 30 { 2 } else { 4 };
                chart.draw_series(points.map(|at| Circle::new(at, radius, colour.filled())))?
            }
        };
    }
    Ok(())
}

/// The entries flow from left to right, and wrap.
fn draw_legend(all: &[Series], area: &Area) -> Result<()> {
    let (left, right) = (30, area.dim_in_pixel().0 as i32);
    let (mut x, mut y) = (left, LEGEND_LINE / 2);
    for (place, series) in all.iter().enumerate().filter(|(_, one)| !one.points.is_empty()) {
        let width = 36 + series.name.chars().count() as i32 * 6;
        if x + width > right {
            (x, y) = (left, y + LEGEND_LINE);
        }
        let colour = colour(all, place);
        let strokes: &[(i32, i32)] = match series.mark {
            Mark::Joined | Mark::Line => &[(0, 18)],
            Mark::Dashed | Mark::Reference => &[(0, 7), (11, 18)],
            Mark::Dots => &[],
        };
        for &(from, to) in strokes {
            area.draw(&PathElement::new([(x + from, y), (x + to, y)], colour.stroke_width(2)))?;
        }
        if matches!(series.mark, Mark::Joined | Mark::Dots) {
            area.draw(&Circle::new((x + 9, y), 3, colour.filled()))?;
        }
        area.draw_text(&series.name, &text(14), (x + 23, y))?;
        x += width;
    }
    Ok(())
}
