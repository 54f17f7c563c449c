//! A camera, and a small depth-buffered rasteriser that writes a palette PNG.

use crate::geometry::Bounds;
use crate::model::{Mesh, Vec3};
use smallvec::SmallVec;

/// Vertical, in degrees: the narrowest that BCF 2.1 allows.
pub const FIELD_OF_VIEW: f64 = 45.0;
pub const ASPECT: f64 = 4.0 / 3.0;
const SHADES: u8 = 16;

#[derive(Clone, Copy)]
pub struct Camera {
    pub eye: Vec3,
    pub forward: Vec3,
    pub up: Vec3,
    /// To what it looks at.
    pub distance: f64,
}

impl Camera {
    /// From above and to one side, off the diagonals so that rows of pipes do not hide one another.
    pub fn on(focus: Bounds, least_radius: f64) -> Camera {
        let forward = Vec3::new(0.5, 0.75, -0.5).normalize();
        let distance = (focus.size().length() / 2.0 * 1.05).max(least_radius)
            / (FIELD_OF_VIEW / 2.0).to_radians().sin();
        Camera {
            eye: focus.centre() - forward * distance,
            forward,
            up: Vec3::Z.reject_from_normalized(forward).normalize(),
            distance,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Ink {
    Paper,
    Outline,
    Object,
    Piping,
    Finding,
    Marker,
}

const COLOURS: [[u8; 3]; 6] = [
    [250, 250, 250],
    [165, 172, 182],
    [222, 220, 212],
    [110, 155, 205],
    [240, 45, 35],
    [255, 160, 0],
];

impl Ink {
    /// Its place in the palette, for `light` from 0 to 1.
    fn lit(self, light: f64) -> u8 {
        self as u8 * SHADES + (light.clamp(0.0, 1.0) * f64::from(SHADES - 1)) as u8
    }
}

pub struct Canvas {
    camera: Camera,
    right: Vec3,
    width: usize,
    height: usize,
    /// In pixels.
    focal_length: f64,
    /// What is nearer than this is cut away.
    near: f64,
    pixels: Vec<u8>,
    /// The reciprocal of depth, which is linear across the picture.
    nearness: Vec<f32>,
}

impl Canvas {
    pub fn new(camera: Camera, width: usize) -> Canvas {
        let height = (width as f64 / ASPECT).round() as usize;
        Canvas {
            right: camera.forward.cross(camera.up),
            focal_length: height as f64 / 2.0 / (FIELD_OF_VIEW / 2.0).to_radians().tan(),
            near: camera.distance * 0.3,
            pixels: vec![Ink::Paper.lit(1.0); width * height],
            nearness: vec![0.0; width * height],
            camera,
            width,
            height,
        }
    }

    /// What is drawn next lies over all that has been drawn.
    pub fn new_layer(&mut self) {
        self.nearness = vec![0.0; self.pixels.len()];
    }

    /// Right, up and depth.
    fn seen(&self, point: Vec3) -> Vec3 {
        let offset = point - self.camera.eye;
        Vec3::new(
            offset.dot(self.right),
            offset.dot(self.camera.up),
            offset.dot(self.camera.forward),
        )
    }

    /// Column, row and nearness.
    fn projected(&self, seen: Vec3) -> Vec3 {
        let scale = self.focal_length / seen.z;
        Vec3::new(
            self.width as f64 / 2.0 + seen.x * scale,
            self.height as f64 / 2.0 - seen.y * scale,
            1.0 / seen.z,
        )
    }

    fn cut(&self, a: Vec3, b: Vec3) -> Vec3 {
        a.lerp(b, (self.near - a.z) / (b.z - a.z))
    }

    fn fill(&mut self, corners: [Vec3; 3], colour: u8) {
        let [a, b, c] = corners;
        let normal = (b - a).cross(c - a);
        if normal.z.abs() < 1e-9 {
            return;
        }
        let (per_column, per_row) = (-normal.x / normal.z, -normal.y / normal.z);
        let pixel = |at: f64, most: usize| ((at - 0.5).ceil() as usize).min(most);
        for row in
            pixel(a.y.min(b.y).min(c.y), self.height)..pixel(a.y.max(b.y).max(c.y), self.height)
        {
            let (y, mut left, mut right) = (row as f64 + 0.5, f64::MAX, f64::MIN);
            for (from, to) in [(a, b), (b, c), (c, a)] {
                if (from.y <= y) != (to.y <= y) {
                    let x = from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
                    (left, right) = (left.min(x), right.max(x));
                }
            }
            let at_edge = a.z + per_row * (y - a.y) + per_column * (0.5 - a.x);
            for column in pixel(left, self.width)..pixel(right, self.width) {
                self.plot(
                    row * self.width + column,
                    (at_edge + per_column * column as f64) as f32,
                    colour,
                );
            }
        }
    }

    fn plot(&mut self, at: usize, nearness: f32, colour: u8) {
        if nearness > self.nearness[at] {
            (self.nearness[at], self.pixels[at]) = (nearness, colour);
        }
    }

    pub fn mesh(&mut self, mesh: &Mesh, ink: Ink) {
        let lamp = Vec3::new(0.35, -0.6, 0.72);
        let seen: Vec<Vec3> = mesh.points.iter().map(|&point| self.seen(point)).collect();
        for triangle in &mesh.triangles {
            let [a, b, c] = triangle.map(|corner| seen[corner as usize]);
            let colour = ink.lit((b - a).cross(c - a).normalize_or_zero().dot(lamp).abs());
            let mut kept: SmallVec<[Vec3; 4]> = SmallVec::new();
            for (from, to) in [(a, b), (b, c), (c, a)] {
                if from.z >= self.near {
                    kept.push(self.projected(from));
                }
                if (from.z >= self.near) != (to.z >= self.near) {
                    kept.push(self.projected(self.cut(from, to)));
                }
            }
            for last in 2..kept.len() {
                self.fill([kept[0], kept[last - 1], kept[last]], colour);
            }
        }
    }

    /// A straight stroke between projected points, `thickness` pixels wide.
    fn stroke(&mut self, from: Vec3, to: Vec3, thickness: f64, ink: Ink) {
        let across =
            (to - from).truncate().normalize_or_zero().perp().extend(0.0) * thickness / 2.0;
        self.fill([from - across, from + across, to + across], ink.lit(0.8));
        self.fill([from - across, to + across, to - across], ink.lit(0.8));
    }

    pub fn line(&mut self, ends: [Vec3; 2], thickness: f64, ink: Ink) {
        let [a, b] = ends.map(|end| self.seen(end));
        if a.z >= self.near || b.z >= self.near {
            let [from, to] = [a, b]
                .map(|end| self.projected(if end.z < self.near { self.cut(a, b) } else { end }));
            self.stroke(from, to, thickness, ink);
        }
    }

    pub fn ring(&mut self, point: Vec3) {
        let (seen, radius) = (self.seen(point), self.width as f64 / 28.0);
        let centre = self.projected(seen);
        let on_rim = |step: i32| {
            centre
                + (crate::model::Vec2::from_angle((f64::from(step) * 15.0).to_radians()) * radius)
                    .extend(0.0)
        };
        if seen.z >= self.near {
            (0..24).for_each(|step| {
                self.stroke(on_rim(step), on_rim(step + 1), (radius / 10.0).max(1.5), Ink::Marker)
            });
        }
    }

    pub fn png(&self) -> Result<Vec<u8>, png::EncodingError> {
        let shaded = |colour: [u8; 3], shade: u8| {
            colour.map(|part| (f64::from(part) * (0.55 + 0.45 * f64::from(shade) / 15.0)) as u8)
        };
        let palette: Vec<u8> = COLOURS
            .into_iter()
            .flat_map(|colour| (0..SHADES).flat_map(move |shade| shaded(colour, shade)))
            .collect();
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width as u32, self.height as u32);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(palette);
        encoder.set_filter(png::Filter::NoFilter);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.pixels)?;
        writer.finish()?;
        bytes.shrink_to_fit();
        Ok(bytes)
    }
}
