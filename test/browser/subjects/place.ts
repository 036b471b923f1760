export const PLACE = { place: { at: [1, 0, -3], radius: 0.5 }, refDistance: 2, panningModel: "equalpower" };
