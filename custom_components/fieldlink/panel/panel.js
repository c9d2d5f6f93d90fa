/*! Fieldlink's panel, built from frontend/. Do not edit it.
 * With Lit (BSD-3-Clause, Google LLC), uPlot (MIT, Leon Sorokin)
 * and Material Design Icons (Apache-2.0, Pictogrammers). */
var sH=Object.defineProperty;var dH=Object.getOwnPropertyDescriptor;var E=(e,C,H,V)=>{for(var t=V>1?void 0:V?dH(C,H):C,L=e.length-1,r;L>=0;L--)(r=e[L])&&(t=(V?r(C,H,t):r(t))||t);return V&&t&&sH(C,H,t),t};var s7="M12,5A3.5,3.5 0 0,0 8.5,8.5A3.5,3.5 0 0,0 12,12A3.5,3.5 0 0,0 15.5,8.5A3.5,3.5 0 0,0 12,5M12,7A1.5,1.5 0 0,1 13.5,8.5A1.5,1.5 0 0,1 12,10A1.5,1.5 0 0,1 10.5,8.5A1.5,1.5 0 0,1 12,7M5.5,8A2.5,2.5 0 0,0 3,10.5C3,11.44 3.53,12.25 4.29,12.68C4.65,12.88 5.06,13 5.5,13C5.94,13 6.35,12.88 6.71,12.68C7.08,12.47 7.39,12.17 7.62,11.81C6.89,10.86 6.5,9.7 6.5,8.5C6.5,8.41 6.5,8.31 6.5,8.22C6.2,8.08 5.86,8 5.5,8M18.5,8C18.14,8 17.8,8.08 17.5,8.22C17.5,8.31 17.5,8.41 17.5,8.5C17.5,9.7 17.11,10.86 16.38,11.81C16.5,12 16.63,12.15 16.78,12.3C16.94,12.45 17.1,12.58 17.29,12.68C17.65,12.88 18.06,13 18.5,13C18.94,13 19.35,12.88 19.71,12.68C20.47,12.25 21,11.44 21,10.5A2.5,2.5 0 0,0 18.5,8M12,14C9.66,14 5,15.17 5,17.5V19H19V17.5C19,15.17 14.34,14 12,14M4.71,14.55C2.78,14.78 0,15.76 0,17.5V19H3V17.07C3,16.06 3.69,15.22 4.71,14.55M19.29,14.55C20.31,15.22 21,16.06 21,17.07V19H24V17.5C24,15.76 21.22,14.78 19.29,14.55M12,16C13.53,16 15.24,16.5 16.23,17H7.77C8.76,16.5 10.47,16 12,16Z";var S6="M13.07 10.41A5 5 0 0 0 13.07 4.59A3.39 3.39 0 0 1 15 4A3.5 3.5 0 0 1 15 11A3.39 3.39 0 0 1 13.07 10.41M5.5 7.5A3.5 3.5 0 1 1 9 11A3.5 3.5 0 0 1 5.5 7.5M7.5 7.5A1.5 1.5 0 1 0 9 6A1.5 1.5 0 0 0 7.5 7.5M16 17V19H2V17S2 13 9 13 16 17 16 17M14 17C13.86 16.22 12.67 15 9 15S4.07 16.31 4 17M15.95 13A5.32 5.32 0 0 1 18 17V19H22V17S22 13.37 15.94 13Z";var g0="M15,4A4,4 0 0,0 11,8A4,4 0 0,0 15,12A4,4 0 0,0 19,8A4,4 0 0,0 15,4M15,5.9C16.16,5.9 17.1,6.84 17.1,8C17.1,9.16 16.16,10.1 15,10.1A2.1,2.1 0 0,1 12.9,8A2.1,2.1 0 0,1 15,5.9M4,7V10H1V12H4V15H6V12H9V10H6V7H4M15,13C12.33,13 7,14.33 7,17V20H23V17C23,14.33 17.67,13 15,13M15,14.9C17.97,14.9 21.1,16.36 21.1,17V18.1H8.9V17C8.9,16.36 12,14.9 15,14.9Z";var _6="M10,13C9.65,13.59 9.36,14.24 9.19,14.93C6.5,15.16 3.9,16.42 3.9,17V18.1H9.2C9.37,18.78 9.65,19.42 10,20H2V17C2,14.34 7.33,13 10,13M10,4A4,4 0 0,1 14,8C14,8.91 13.69,9.75 13.18,10.43C12.32,10.75 11.55,11.26 10.91,11.9L10,12A4,4 0 0,1 6,8A4,4 0 0,1 10,4M10,5.9A2.1,2.1 0 0,0 7.9,8A2.1,2.1 0 0,0 10,10.1A2.1,2.1 0 0,0 12.1,8A2.1,2.1 0 0,0 10,5.9M15.5,12C18,12 20,14 20,16.5C20,17.38 19.75,18.21 19.31,18.9L22.39,22L21,23.39L17.88,20.32C17.19,20.75 16.37,21 15.5,21C13,21 11,19 11,16.5C11,14 13,12 15.5,12M15.5,14A2.5,2.5 0 0,0 13,16.5A2.5,2.5 0 0,0 15.5,19A2.5,2.5 0 0,0 18,16.5A2.5,2.5 0 0,0 15.5,14Z";var w6="M6,6.9L3.87,4.78L5.28,3.37L7.4,5.5L6,6.9M13,1V4H11V1H13M20.13,4.78L18,6.9L16.6,5.5L18.72,3.37L20.13,4.78M4.5,10.5V12.5H1.5V10.5H4.5M19.5,10.5H22.5V12.5H19.5V10.5M6,20H18A2,2 0 0,1 20,22H4A2,2 0 0,1 6,20M12,5A6,6 0 0,1 18,11V19H6V11A6,6 0 0,1 12,5M12,7A4,4 0 0,0 8,11V17H16V11A4,4 0 0,0 12,7Z";var W4="M11,15H13V17H11V15M11,7H13V13H11V7M12,2C6.47,2 2,6.5 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M12,20A8,8 0 0,1 4,12A8,8 0 0,1 12,4A8,8 0 0,1 20,12A8,8 0 0,1 12,20Z";var y6="M11,4H13V16L18.5,10.5L19.92,11.92L12,19.84L4.08,11.92L5.5,10.5L11,16V4Z";var k6="M20,11V13H8L13.5,18.5L12.08,19.92L4.16,12L12.08,4.08L13.5,5.5L8,11H20Z";var b6="M13,20H11V8L5.5,13.5L4.08,12.08L12,4.16L19.92,12.08L18.5,13.5L13,8V20Z";var O6="M14 20H6V6H14M14.67 4H13V2H7V4H5.33C4.6 4 4 4.6 4 5.33V20.67C4 21.4 4.6 22 5.33 22H14.67C15.4 22 16 21.4 16 20.67V5.33C16 4.6 15.4 4 14.67 4M21 7H19V13H21V8M21 15H19V17H21V15Z";var T6="M11 16H13V18H11V16M11 10H13V14H11V10M19 3H18V1H16V3H8V1H6V3H5C3.9 3 3 3.9 3 5V19C3 20.1 3.9 21 5 21H19C20.1 21 21 20.1 21 19V5C21 3.9 20.1 3 19 3M19 5V7H5V5H19M5 19V9H19V19H5Z";var d7="M12 2C6.5 2 2 6.5 2 12S6.5 22 12 22 22 17.5 22 12 17.5 2 12 2M12 20C7.59 20 4 16.41 4 12S7.59 4 12 4 20 7.59 20 12 16.41 20 12 20M16.59 7.58L10 14.17L7.41 11.59L6 13L10 17L18 9L16.59 7.58Z";var l7="M15.41,16.58L10.83,12L15.41,7.41L14,6L8,12L14,18L15.41,16.58Z";var D3="M8.59,16.58L13.17,12L8.59,7.41L10,6L16,12L10,18L8.59,16.58Z";var P6="M12,8A4,4 0 0,1 16,12A4,4 0 0,1 12,16A4,4 0 0,1 8,12A4,4 0 0,1 12,8M12,10A2,2 0 0,0 10,12A2,2 0 0,0 12,14A2,2 0 0,0 14,12A2,2 0 0,0 12,10M10,22C9.75,22 9.54,21.82 9.5,21.58L9.13,18.93C8.5,18.68 7.96,18.34 7.44,17.94L4.95,18.95C4.73,19.03 4.46,18.95 4.34,18.73L2.34,15.27C2.21,15.05 2.27,14.78 2.46,14.63L4.57,12.97L4.5,12L4.57,11L2.46,9.37C2.27,9.22 2.21,8.95 2.34,8.73L4.34,5.27C4.46,5.05 4.73,4.96 4.95,5.05L7.44,6.05C7.96,5.66 8.5,5.32 9.13,5.07L9.5,2.42C9.54,2.18 9.75,2 10,2H14C14.25,2 14.46,2.18 14.5,2.42L14.87,5.07C15.5,5.32 16.04,5.66 16.56,6.05L19.05,5.05C19.27,4.96 19.54,5.05 19.66,5.27L21.66,8.73C21.79,8.95 21.73,9.22 21.54,9.37L19.43,11L19.5,12L19.43,13L21.54,14.63C21.73,14.78 21.79,15.05 21.66,15.27L19.66,18.73C19.54,18.95 19.27,19.04 19.05,18.95L16.56,17.95C16.04,18.34 15.5,18.68 14.87,18.93L14.5,21.58C14.46,21.82 14.25,22 14,22H10M11.25,4L10.88,6.61C9.68,6.86 8.62,7.5 7.85,8.39L5.44,7.35L4.69,8.65L6.8,10.2C6.4,11.37 6.4,12.64 6.8,13.8L4.68,15.36L5.43,16.66L7.86,15.62C8.63,16.5 9.68,17.14 10.87,17.38L11.24,20H12.76L13.13,17.39C14.32,17.14 15.37,16.5 16.14,15.62L18.57,16.66L19.32,15.36L17.2,13.81C17.6,12.64 17.6,11.37 17.2,10.2L19.31,8.65L18.56,7.35L16.15,8.39C15.38,7.5 14.32,6.86 13.12,6.62L12.75,4H11.25Z";var m7="M16.79,23C16.37,22.83 16.07,22.45 16,22C15.95,21.74 16,21.56 16.4,20.84C17.9,18.14 18.67,15.09 18.63,12C18.67,9 17.94,6.07 16.5,3.44C16.29,3 16.1,2.58 15.94,2.13C16,1.75 16.19,1.4 16.5,1.19C16.95,0.95 17.5,1 17.91,1.28C18.19,1.64 18.43,2 18.63,2.42C19.71,4.5 20.44,6.7 20.8,9C21.03,10.81 21.06,12.65 20.89,14.47C20.58,16.81 19.89,19.07 18.83,21.18C18.19,22.46 17.83,23 17.45,23C17.37,23 17.28,23 17.2,23C17.06,23 16.93,23 16.79,23V23M12.43,20.79C11.86,20.63 11.5,20.05 11.62,19.47C11.62,19.35 11.93,18.8 12.21,18.24C13.39,15.97 13.9,13.41 13.67,10.86C13.53,9.03 13,7.25 12.13,5.64C11.5,4.38 11.46,4.18 11.83,3.64C12.27,3.15 13,3.08 13.54,3.5C14.26,4.56 14.83,5.72 15.25,6.94C16.53,10.73 16.33,14.86 14.69,18.5C13.85,20.39 13.26,21 12.43,20.74V20.79M7.93,18.56C7.57,18.4 7.3,18.08 7.2,17.7C7.2,17.5 7.2,17.24 7.65,16.44C9.14,13.74 9.14,10.46 7.65,7.76C7,6.5 7,6.24 7.53,5.76C7.72,5.54 8,5.43 8.3,5.47C8.94,5.47 9.3,5.78 9.84,6.91C10.69,8.47 11.13,10.22 11.12,12C11.16,13.81 10.72,15.61 9.85,17.2C9.31,18.25 9.04,18.5 8.5,18.59C8.31,18.61 8.11,18.59 7.93,18.5V18.56M3.72,16.43C3.39,16.27 3.13,16 3,15.65C2.9,15.3 3,15 3.4,14.36C3.9,13.68 4.14,12.84 4.09,12C4.16,11.15 3.93,10.31 3.44,9.61C3.27,9.36 3.13,9.09 3,8.82C2.89,8.19 3.31,7.59 4,7.47C4.54,7.37 4.92,7.6 5.42,8.36C6.87,10.57 6.87,13.42 5.42,15.63C4.91,16.4 4.33,16.63 3.73,16.43H3.72Z";var f0="M4,4H20A2,2 0 0,1 22,6V18A2,2 0 0,1 20,20H4A2,2 0 0,1 2,18V6A2,2 0 0,1 4,4M4,6V18H11V6H4M20,18V6H18.76C19,6.54 18.95,7.07 18.95,7.13C18.88,7.8 18.41,8.5 18.24,8.75L15.91,11.3L19.23,11.28L19.24,12.5L14.04,12.47L14,11.47C14,11.47 17.05,8.24 17.2,7.95C17.34,7.67 17.91,6 16.5,6C15.27,6.05 15.41,7.3 15.41,7.3L13.87,7.31C13.87,7.31 13.88,6.65 14.25,6H13V18H15.58L15.57,17.14L16.54,17.13C16.54,17.13 17.45,16.97 17.46,16.08C17.5,15.08 16.65,15.08 16.5,15.08C16.37,15.08 15.43,15.13 15.43,15.95H13.91C13.91,15.95 13.95,13.89 16.5,13.89C19.1,13.89 18.96,15.91 18.96,15.91C18.96,15.91 19,17.16 17.85,17.63L18.37,18H20M8.92,16H7.42V10.2L5.62,10.76V9.53L8.76,8.41H8.92V16Z";var S0="M8,3C6.89,3 6,3.89 6,5V21H18V5C18,3.89 17.11,3 16,3H8M8,5H16V19H8V5M13,11V13H15V11H13Z";var _0="M12,3C10.89,3 10,3.89 10,5H3V19H2V21H22V19H21V5C21,3.89 20.11,3 19,3H12M12,5H19V19H12V5M5,11H7V13H5V11Z";var N2="M5,20H19V18H5M19,9H15V3H9V9H5L12,16L19,9Z";var B6="M6,2A2,2 0 0,0 4,4V20A2,2 0 0,0 6,22H18A2,2 0 0,0 20,20V8L14,2H6M6,4H13V9H18V20H6V4M8,12V14H16V12H8M8,16V18H13V16H8Z";var R6="M14,2H6A2,2 0 0,0 4,4V20A2,2 0 0,0 6,22H18A2,2 0 0,0 20,20V8L14,2M18,20H6V4H13V9H18V20M10,13H7V11H10V13M14,13H11V11H14V13M10,16H7V14H10V16M14,16H11V14H14V16M10,19H7V17H10V19M14,19H11V17H14V19Z";var F6="M11,18H13V16H11V18M12,2A10,10 0 0,0 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M12,20C7.59,20 4,16.41 4,12C4,7.59 7.59,4 12,4C16.41,4 20,7.59 20,12C20,16.41 16.41,20 12,20M12,6A4,4 0 0,0 8,10H10A2,2 0 0,1 12,8A2,2 0 0,1 14,10C14,12 11,11.75 11,15H13C13,12.75 16,12.5 16,10A4,4 0 0,0 12,6Z";var U4="M13.5,8H12V13L16.28,15.54L17,14.33L13.5,12.25V8M13,3A9,9 0 0,0 4,12H1L4.96,16.03L9,12H6A7,7 0 0,1 13,5A7,7 0 0,1 20,12A7,7 0 0,1 13,19C11.07,19 9.32,18.21 8.06,16.94L6.64,18.36C8.27,20 10.5,21 13,21A9,9 0 0,0 22,12A9,9 0 0,0 13,3";var D6="M11,9H13V7H11M12,20C7.59,20 4,16.41 4,12C4,7.59 7.59,4 12,4C16.41,4 20,7.59 20,12C20,16.41 16.41,20 12,20M12,2A10,10 0 0,0 2,12A10,10 0 0,0 12,22A10,10 0 0,0 22,12A10,10 0 0,0 12,2M11,17H13V11H11V17Z";var w0="M4,1C2.89,1 2,1.89 2,3V7C2,8.11 2.89,9 4,9H1V11H13V9H10C11.11,9 12,8.11 12,7V3C12,1.89 11.11,1 10,1H4M4,3H10V7H4V3M3,13V18L3,20H10V18H5V13H3M14,13C12.89,13 12,13.89 12,15V19C12,20.11 12.89,21 14,21H11V23H23V21H20C21.11,21 22,20.11 22,19V15C22,13.89 21.11,13 20,13H14M14,15H20V19H14V15Z",E6="M4,1C2.89,1 2,1.89 2,3V7C2,8.11 2.89,9 4,9H1V11H13V9H10C11.11,9 12,8.11 12,7V3C12,1.89 11.11,1 10,1H4M4,3H10V7H4V3M14,13C12.89,13 12,13.89 12,15V19C12,20.11 12.89,21 14,21H11V23H23V21H20C21.11,21 22,20.11 22,19V15C22,13.89 21.11,13 20,13H14M3.88,13.46L2.46,14.88L4.59,17L2.46,19.12L3.88,20.54L6,18.41L8.12,20.54L9.54,19.12L7.41,17L9.54,14.88L8.12,13.46L6,15.59L3.88,13.46M14,15H20V19H14V15Z";var I6="M10 13C11.1 13 12 13.89 12 15C12 16.11 11.11 17 10 17S8 16.11 8 15 8.9 13 10 13M18 1C15.24 1 13 3.24 13 6V8H4C2.9 8 2 8.9 2 10V20C2 21.1 2.9 22 4 22H16C17.1 22 18 21.1 18 20V10C18 8.9 17.1 8 16 8H15V6C15 4.34 16.34 3 18 3S21 4.34 21 6V8H23V6C23 3.24 20.76 1 18 1M16 10V20H4V10H16Z",A7="M12,17C10.89,17 10,16.1 10,15C10,13.89 10.89,13 12,13A2,2 0 0,1 14,15A2,2 0 0,1 12,17M18,20V10H6V20H18M18,8A2,2 0 0,1 20,10V20A2,2 0 0,1 18,22H6C4.89,22 4,21.1 4,20V10C4,8.89 4.89,8 6,8H7V6A5,5 0 0,1 12,1A5,5 0 0,1 17,6V8H18M12,3A3,3 0 0,0 9,6V8H15V6A3,3 0 0,0 12,3Z";var $6="M3,6H21V8H3V6M3,11H21V13H3V11M3,16H21V18H3V16Z";var N6="M14,19H18V5H14M6,19H10V5H6V19Z";var W6="M14.06,9L15,9.94L5.92,19H5V18.08L14.06,9M17.66,3C17.41,3 17.15,3.1 16.96,3.29L15.13,5.12L18.88,8.87L20.71,7.04C21.1,6.65 21.1,6 20.71,5.63L18.37,3.29C18.17,3.09 17.92,3 17.66,3M14.06,6.19L3,17.25V21H6.75L17.81,9.94L14.06,6.19Z";var U6="M8,5.14V19.14L19,12.14L8,5.14Z";var E3="M19,13H13V19H11V13H5V11H11V5H13V11H19V13Z";var G6="M13 20V8.8C13.5 8.6 14 8.3 14.3 7.9L17.8 9.2L14.9 16C14.4 18 15.9 19 18.4 19S22.5 18 21.9 16L19.3 9.7L20.2 10L20.9 8.1L15 6C15 4.8 14.3 3.6 13 3.1C11.8 2.6 10.5 3.1 9.7 4L3.9 2L3.2 3.8L4.8 4.4L2.1 11C1.6 13 3.1 14 5.6 14S9.7 13 9.1 11L6.6 5.1L9 6C9 7.2 9.7 8.4 11 8.9V20H2V22H22V20H13M19.9 16H16.9L18.4 12.2L19.9 16M7.1 11H4.1L5.6 7.2L7.1 11M11.1 5.7C11.3 5.2 11.9 4.9 12.4 5.1S13.2 5.9 13 6.4 12.2 7.2 11.7 7 10.9 6.2 11.1 5.7Z";var G4="M21,11C21,16.55 17.16,21.74 12,23C6.84,21.74 3,16.55 3,11V5L12,1L21,5V11M12,21C15.75,20 19,15.54 19,11.22V6.3L12,3.18L5,6.3V11.22C5,15.54 8.25,20 12,21M14.8,11V9.5C14.8,8.1 13.4,7 12,7C10.6,7 9.2,8.1 9.2,9.5V11C8.6,11 8,11.6 8,12.2V15.7C8,16.4 8.6,17 9.2,17H14.7C15.4,17 16,16.4 16,15.8V12.3C16,11.6 15.4,11 14.8,11M13.5,11H10.5V9.5C10.5,8.7 11.2,8.2 12,8.2C12.8,8.2 13.5,8.7 13.5,9.5V11Z";var z6="M21,9L17,5V8H10V10H17V13M7,11L3,15L7,19V16H14V14H7V11Z";var y0="M15.5,12C18,12 20,14 20,16.5C20,17.38 19.75,18.21 19.31,18.9L22.39,22L21,23.39L17.88,20.32C17.19,20.75 16.37,21 15.5,21C13,21 11,19 11,16.5C11,14 13,12 15.5,12M15.5,14A2.5,2.5 0 0,0 13,16.5A2.5,2.5 0 0,0 15.5,19A2.5,2.5 0 0,0 18,16.5A2.5,2.5 0 0,0 15.5,14M5,3H19C20.11,3 21,3.89 21,5V13.03C20.5,12.23 19.81,11.54 19,11V5H5V19H9.5C9.81,19.75 10.26,20.42 10.81,21H5C3.89,21 3,20.11 3,19V5C3,3.89 3.89,3 5,3M7,7H17V9H7V7M7,11H12.03C11.23,11.5 10.54,12.19 10,13H7V11M7,15H9.17C9.06,15.5 9,16 9,16.5V17H7V15Z";var p7="M9,16V10H5L12,3L19,10H15V16H9M5,20V18H19V20H5Z";var Q6="M19,5V7H15V5H19M9,5V11H5V5H9M19,13V19H15V13H19M9,17V19H5V17H9M21,3H13V9H21V3M11,3H3V13H11V3M21,11H13V21H21V11M11,15H3V21H11V15Z";var j6="M22.61,19L13.53,9.91C14.46,7.57 14,4.81 12.09,2.91C9.79,0.61 6.21,0.4 3.66,2.26L7.5,6.11L6.08,7.5L2.25,3.69C0.39,6.23 0.6,9.82 2.9,12.11C4.76,13.97 7.47,14.46 9.79,13.59L18.9,22.7C19.29,23.09 19.92,23.09 20.31,22.7L22.61,20.4C23,20 23,19.39 22.61,19M19.61,20.59L10.15,11.13C9.54,11.58 8.86,11.85 8.15,11.95C6.79,12.15 5.36,11.74 4.32,10.7C3.37,9.76 2.93,8.5 3,7.26L6.09,10.35L10.33,6.11L7.24,3C8.5,2.95 9.73,3.39 10.68,4.33C11.76,5.41 12.17,6.9 11.92,8.29C11.8,9 11.5,9.66 11.04,10.25L20.5,19.7L19.61,20.59Z";var c7=globalThis,v7=c7.ShadowRoot&&(c7.ShadyCSS===void 0||c7.ShadyCSS.nativeShadow)&&"adoptedStyleSheets"in Document.prototype&&"replace"in CSSStyleSheet.prototype,q6=Symbol(),K6=new WeakMap,u7=class{constructor(C,H,V){if(this._$cssResult$=!0,V!==q6)throw Error("CSSResult is not constructable. Use `unsafeCSS` or `css` instead.");this.cssText=C,this.t=H}get styleSheet(){let C=this.o,H=this.t;if(v7&&C===void 0){let V=H!==void 0&&H.length===1;V&&(C=K6.get(H)),C===void 0&&((this.o=C=new CSSStyleSheet).replaceSync(this.cssText),V&&K6.set(H,C))}return C}toString(){return this.cssText}},h7=e=>new u7(typeof e=="string"?e:e+"",void 0,q6);var X6=(e,C)=>{if(v7)e.adoptedStyleSheets=C.map(H=>H instanceof CSSStyleSheet?H:H.styleSheet);else for(let H of C){let V=document.createElement("style"),t=c7.litNonce;t!==void 0&&V.setAttribute("nonce",t),V.textContent=H.cssText,e.appendChild(V)}},z4=v7?e=>e:e=>e instanceof CSSStyleSheet?(C=>{let H="";for(let V of C.cssRules)H+=V.cssText;return h7(H)})(e):e;var{is:lH,defineProperty:mH,getOwnPropertyDescriptor:AH,getOwnPropertyNames:pH,getOwnPropertySymbols:cH,getPrototypeOf:uH}=Object,x7=globalThis,Y6=x7.trustedTypes,vH=Y6?Y6.emptyScript:"",hH=x7.reactiveElementPolyfillSupport,k0=(e,C)=>e,b0={toAttribute(e,C){switch(C){case Boolean:e=e?vH:null;break;case Object:case Array:e=e==null?e:JSON.stringify(e)}return e},fromAttribute(e,C){let H=e;switch(C){case Boolean:H=e!==null;break;case Number:H=e===null?null:Number(e);break;case Object:case Array:try{H=JSON.parse(e)}catch{H=null}}return H}},Z7=(e,C)=>!lH(e,C),J6={attribute:!0,type:String,converter:b0,reflect:!1,useDefault:!1,hasChanged:Z7};Symbol.metadata??=Symbol("metadata"),x7.litPropertyMetadata??=new WeakMap;var v5=class extends HTMLElement{static addInitializer(C){this._$Ei(),(this.l??=[]).push(C)}static get observedAttributes(){return this.finalize(),this._$Eh&&[...this._$Eh.keys()]}static createProperty(C,H=J6){if(H.state&&(H.attribute=!1),this._$Ei(),this.prototype.hasOwnProperty(C)&&((H=Object.create(H)).wrapped=!0),this.elementProperties.set(C,H),!H.noAccessor){let V=Symbol(),t=this.getPropertyDescriptor(C,V,H);t!==void 0&&mH(this.prototype,C,t)}}static getPropertyDescriptor(C,H,V){let{get:t,set:L}=AH(this.prototype,C)??{get(){return this[H]},set(r){this[H]=r}};return{get:t,set(r){let a=t?.call(this);L?.call(this,r),this.requestUpdate(C,a,V)},configurable:!0,enumerable:!0}}static getPropertyOptions(C){return this.elementProperties.get(C)??J6}static _$Ei(){if(this.hasOwnProperty(k0("elementProperties")))return;let C=uH(this);C.finalize(),C.l!==void 0&&(this.l=[...C.l]),this.elementProperties=new Map(C.elementProperties)}static finalize(){if(this.hasOwnProperty(k0("finalized")))return;if(this.finalized=!0,this._$Ei(),this.hasOwnProperty(k0("properties"))){let H=this.properties,V=[...pH(H),...cH(H)];for(let t of V)this.createProperty(t,H[t])}let C=this[Symbol.metadata];if(C!==null){let H=litPropertyMetadata.get(C);if(H!==void 0)for(let[V,t]of H)this.elementProperties.set(V,t)}this._$Eh=new Map;for(let[H,V]of this.elementProperties){let t=this._$Eu(H,V);t!==void 0&&this._$Eh.set(t,H)}this.elementStyles=this.finalizeStyles(this.styles)}static finalizeStyles(C){let H=[];if(Array.isArray(C)){let V=new Set(C.flat(1/0).reverse());for(let t of V)H.unshift(z4(t))}else C!==void 0&&H.push(z4(C));return H}static _$Eu(C,H){let V=H.attribute;return V===!1?void 0:typeof V=="string"?V:typeof C=="string"?C.toLowerCase():void 0}constructor(){super(),this._$Ep=void 0,this.isUpdatePending=!1,this.hasUpdated=!1,this._$Em=null,this._$Ev()}_$Ev(){this._$ES=new Promise(C=>this.enableUpdating=C),this._$AL=new Map,this._$E_(),this.requestUpdate(),this.constructor.l?.forEach(C=>C(this))}addController(C){(this._$EO??=new Set).add(C),this.renderRoot!==void 0&&this.isConnected&&C.hostConnected?.()}removeController(C){this._$EO?.delete(C)}_$E_(){let C=new Map,H=this.constructor.elementProperties;for(let V of H.keys())this.hasOwnProperty(V)&&(C.set(V,this[V]),delete this[V]);C.size>0&&(this._$Ep=C)}createRenderRoot(){let C=this.shadowRoot??this.attachShadow(this.constructor.shadowRootOptions);return X6(C,this.constructor.elementStyles),C}connectedCallback(){this.renderRoot??=this.createRenderRoot(),this.enableUpdating(!0),this._$EO?.forEach(C=>C.hostConnected?.())}enableUpdating(C){}disconnectedCallback(){this._$EO?.forEach(C=>C.hostDisconnected?.())}attributeChangedCallback(C,H,V){this._$AK(C,V)}_$ET(C,H){let V=this.constructor.elementProperties.get(C),t=this.constructor._$Eu(C,V);if(t!==void 0&&V.reflect===!0){let L=(V.converter?.toAttribute!==void 0?V.converter:b0).toAttribute(H,V.type);this._$Em=C,L==null?this.removeAttribute(t):this.setAttribute(t,L),this._$Em=null}}_$AK(C,H){let V=this.constructor,t=V._$Eh.get(C);if(t!==void 0&&this._$Em!==t){let L=V.getPropertyOptions(t),r=typeof L.converter=="function"?{fromAttribute:L.converter}:L.converter?.fromAttribute!==void 0?L.converter:b0;this._$Em=t;let a=r.fromAttribute(H,L.type);this[t]=a??this._$Ej?.get(t)??a,this._$Em=null}}requestUpdate(C,H,V,t=!1,L){if(C!==void 0){let r=this.constructor;if(t===!1&&(L=this[C]),V??=r.getPropertyOptions(C),!((V.hasChanged??Z7)(L,H)||V.useDefault&&V.reflect&&L===this._$Ej?.get(C)&&!this.hasAttribute(r._$Eu(C,V))))return;this.C(C,H,V)}this.isUpdatePending===!1&&(this._$ES=this._$EP())}C(C,H,{useDefault:V,reflect:t,wrapped:L},r){V&&!(this._$Ej??=new Map).has(C)&&(this._$Ej.set(C,r??H??this[C]),L!==!0||r!==void 0)||(this._$AL.has(C)||(this.hasUpdated||V||(H=void 0),this._$AL.set(C,H)),t===!0&&this._$Em!==C&&(this._$Eq??=new Set).add(C))}async _$EP(){this.isUpdatePending=!0;try{await this._$ES}catch(H){Promise.reject(H)}let C=this.scheduleUpdate();return C!=null&&await C,!this.isUpdatePending}scheduleUpdate(){return this.performUpdate()}performUpdate(){if(!this.isUpdatePending)return;if(!this.hasUpdated){if(this.renderRoot??=this.createRenderRoot(),this._$Ep){for(let[t,L]of this._$Ep)this[t]=L;this._$Ep=void 0}let V=this.constructor.elementProperties;if(V.size>0)for(let[t,L]of V){let{wrapped:r}=L,a=this[t];r!==!0||this._$AL.has(t)||a===void 0||this.C(t,void 0,L,a)}}let C=!1,H=this._$AL;try{C=this.shouldUpdate(H),C?(this.willUpdate(H),this._$EO?.forEach(V=>V.hostUpdate?.()),this.update(H)):this._$EM()}catch(V){throw C=!1,this._$EM(),V}C&&this._$AE(H)}willUpdate(C){}_$AE(C){this._$EO?.forEach(H=>H.hostUpdated?.()),this.hasUpdated||(this.hasUpdated=!0,this.firstUpdated(C)),this.updated(C)}_$EM(){this._$AL=new Map,this.isUpdatePending=!1}get updateComplete(){return this.getUpdateComplete()}getUpdateComplete(){return this._$ES}shouldUpdate(C){return!0}update(C){this._$Eq&&=this._$Eq.forEach(H=>this._$ET(H,this[H])),this._$EM()}updated(C){}firstUpdated(C){}};v5.elementStyles=[],v5.shadowRootOptions={mode:"open"},v5[k0("elementProperties")]=new Map,v5[k0("finalized")]=new Map,hH?.({ReactiveElement:v5}),(x7.reactiveElementVersions??=[]).push("2.1.2");var j4=globalThis,e8=e=>e,g7=j4.trustedTypes,C8=g7?g7.createPolicy("lit-html",{createHTML:e=>e}):void 0,K4="$lit$",h5=`lit$${Math.random().toFixed(9).slice(2)}$`,q4="?"+h5,xH=`<${q4}>`,L3=document,T0=()=>L3.createComment(""),P0=e=>e===null||typeof e!="object"&&typeof e!="function",X4=Array.isArray,i8=e=>X4(e)||typeof e?.[Symbol.iterator]=="function",Q4=`[ 	
\f\r]`,O0=/<(?:(!--|\/[^a-zA-Z])|(\/?[a-zA-Z][^>\s]*)|(\/?$))/g,H8=/-->/g,V8=/>/g,V3=RegExp(`>|${Q4}(?:([^\\s"'>=/]+)(${Q4}*=${Q4}*(?:[^ 	
\f\r"'\`<>=]|("|')|))|$)`,"g"),t8=/'/g,L8=/"/g,o8=/^(?:script|style|textarea|title)$/i,Y4=e=>(C,...H)=>({_$litType$:e,strings:C,values:H}),p=Y4(1),ir=Y4(2),or=Y4(3),o2=Symbol.for("lit-noChange"),h=Symbol.for("lit-nothing"),r8=new WeakMap,t3=L3.createTreeWalker(L3,129);function a8(e,C){if(!X4(e)||!e.hasOwnProperty("raw"))throw Error("invalid template strings array");return C8!==void 0?C8.createHTML(C):C}var M8=(e,C)=>{let H=e.length-1,V=[],t,L=C===2?"<svg>":C===3?"<math>":"",r=O0;for(let a=0;a<H;a++){let M=e[a],s,A,m=-1,u=0;for(;u<M.length&&(r.lastIndex=u,A=r.exec(M),A!==null);)u=r.lastIndex,r===O0?A[1]==="!--"?r=H8:A[1]!==void 0?r=V8:A[2]!==void 0?(o8.test(A[2])&&(t=RegExp("</"+A[2],"g")),r=V3):A[3]!==void 0&&(r=V3):r===V3?A[0]===">"?(r=t??O0,m=-1):A[1]===void 0?m=-2:(m=r.lastIndex-A[2].length,s=A[1],r=A[3]===void 0?V3:A[3]==='"'?L8:t8):r===L8||r===t8?r=V3:r===H8||r===V8?r=O0:(r=V3,t=void 0);let x=r===V3&&e[a+1].startsWith("/>")?" ":"";L+=r===O0?M+xH:m>=0?(V.push(s),M.slice(0,m)+K4+M.slice(m)+h5+x):M+h5+(m===-2?a:x)}return[a8(e,L+(e[H]||"<?>")+(C===2?"</svg>":C===3?"</math>":"")),V]},B0=class e{constructor({strings:C,_$litType$:H},V){let t;this.parts=[];let L=0,r=0,a=C.length-1,M=this.parts,[s,A]=M8(C,H);if(this.el=e.createElement(s,V),t3.currentNode=this.el.content,H===2||H===3){let m=this.el.content.firstChild;m.replaceWith(...m.childNodes)}for(;(t=t3.nextNode())!==null&&M.length<a;){if(t.nodeType===1){if(t.hasAttributes())for(let m of t.getAttributeNames())if(m.endsWith(K4)){let u=A[r++],x=t.getAttribute(m).split(h5),g=/([.?@])?(.*)/.exec(u);M.push({type:1,index:L,name:g[2],strings:x,ctor:g[1]==="."?S7:g[1]==="?"?_7:g[1]==="@"?w7:i3}),t.removeAttribute(m)}else m.startsWith(h5)&&(M.push({type:6,index:L}),t.removeAttribute(m));if(o8.test(t.tagName)){let m=t.textContent.split(h5),u=m.length-1;if(u>0){t.textContent=g7?g7.emptyScript:"";for(let x=0;x<u;x++)t.append(m[x],T0()),t3.nextNode(),M.push({type:2,index:++L});t.append(m[u],T0())}}}else if(t.nodeType===8)if(t.data===q4)M.push({type:2,index:L});else{let m=-1;for(;(m=t.data.indexOf(h5,m+1))!==-1;)M.push({type:7,index:L}),m+=h5.length-1}L++}}static createElement(C,H){let V=L3.createElement("template");return V.innerHTML=C,V}};function r3(e,C,H=e,V){if(C===o2)return C;let t=V!==void 0?H._$Co?.[V]:H._$Cl,L=P0(C)?void 0:C._$litDirective$;return t?.constructor!==L&&(t?._$AO?.(!1),L===void 0?t=void 0:(t=new L(e),t._$AT(e,H,V)),V!==void 0?(H._$Co??=[])[V]=t:H._$Cl=t),t!==void 0&&(C=r3(e,t._$AS(e,C.values),t,V)),C}var f7=class{constructor(C,H){this._$AV=[],this._$AN=void 0,this._$AD=C,this._$AM=H}get parentNode(){return this._$AM.parentNode}get _$AU(){return this._$AM._$AU}u(C){let{el:{content:H},parts:V}=this._$AD,t=(C?.creationScope??L3).importNode(H,!0);t3.currentNode=t;let L=t3.nextNode(),r=0,a=0,M=V[0];for(;M!==void 0;){if(r===M.index){let s;M.type===2?s=new I3(L,L.nextSibling,this,C):M.type===1?s=new M.ctor(L,M.name,M.strings,this,C):M.type===6&&(s=new y7(L,this,C)),this._$AV.push(s),M=V[++a]}r!==M?.index&&(L=t3.nextNode(),r++)}return t3.currentNode=L3,t}p(C){let H=0;for(let V of this._$AV)V!==void 0&&(V.strings!==void 0?(V._$AI(C,V,H),H+=V.strings.length-2):V._$AI(C[H])),H++}},I3=class e{get _$AU(){return this._$AM?._$AU??this._$Cv}constructor(C,H,V,t){this.type=2,this._$AH=h,this._$AN=void 0,this._$AA=C,this._$AB=H,this._$AM=V,this.options=t,this._$Cv=t?.isConnected??!0}get parentNode(){let C=this._$AA.parentNode,H=this._$AM;return H!==void 0&&C?.nodeType===11&&(C=H.parentNode),C}get startNode(){return this._$AA}get endNode(){return this._$AB}_$AI(C,H=this){C=r3(this,C,H),P0(C)?C===h||C==null||C===""?(this._$AH!==h&&this._$AR(),this._$AH=h):C!==this._$AH&&C!==o2&&this._(C):C._$litType$!==void 0?this.$(C):C.nodeType!==void 0?this.T(C):i8(C)?this.k(C):this._(C)}O(C){return this._$AA.parentNode.insertBefore(C,this._$AB)}T(C){this._$AH!==C&&(this._$AR(),this._$AH=this.O(C))}_(C){this._$AH!==h&&P0(this._$AH)?this._$AA.nextSibling.data=C:this.T(L3.createTextNode(C)),this._$AH=C}$(C){let{values:H,_$litType$:V}=C,t=typeof V=="number"?this._$AC(C):(V.el===void 0&&(V.el=B0.createElement(a8(V.h,V.h[0]),this.options)),V);if(this._$AH?._$AD===t)this._$AH.p(H);else{let L=new f7(t,this),r=L.u(this.options);L.p(H),this.T(r),this._$AH=L}}_$AC(C){let H=r8.get(C.strings);return H===void 0&&r8.set(C.strings,H=new B0(C)),H}k(C){X4(this._$AH)||(this._$AH=[],this._$AR());let H=this._$AH,V,t=0;for(let L of C)t===H.length?H.push(V=new e(this.O(T0()),this.O(T0()),this,this.options)):V=H[t],V._$AI(L),t++;t<H.length&&(this._$AR(V&&V._$AB.nextSibling,t),H.length=t)}_$AR(C=this._$AA.nextSibling,H){for(this._$AP?.(!1,!0,H);C!==this._$AB;){let V=e8(C).nextSibling;e8(C).remove(),C=V}}setConnected(C){this._$AM===void 0&&(this._$Cv=C,this._$AP?.(C))}},i3=class{get tagName(){return this.element.tagName}get _$AU(){return this._$AM._$AU}constructor(C,H,V,t,L){this.type=1,this._$AH=h,this._$AN=void 0,this.element=C,this.name=H,this._$AM=t,this.options=L,V.length>2||V[0]!==""||V[1]!==""?(this._$AH=Array(V.length-1).fill(new String),this.strings=V):this._$AH=h}_$AI(C,H=this,V,t){let L=this.strings,r=!1;if(L===void 0)C=r3(this,C,H,0),r=!P0(C)||C!==this._$AH&&C!==o2,r&&(this._$AH=C);else{let a=C,M,s;for(C=L[0],M=0;M<L.length-1;M++)s=r3(this,a[V+M],H,M),s===o2&&(s=this._$AH[M]),r||=!P0(s)||s!==this._$AH[M],s===h?C=h:C!==h&&(C+=(s??"")+L[M+1]),this._$AH[M]=s}r&&!t&&this.j(C)}j(C){C===h?this.element.removeAttribute(this.name):this.element.setAttribute(this.name,C??"")}},S7=class extends i3{constructor(){super(...arguments),this.type=3}j(C){this.element[this.name]=C===h?void 0:C}},_7=class extends i3{constructor(){super(...arguments),this.type=4}j(C){this.element.toggleAttribute(this.name,!!C&&C!==h)}},w7=class extends i3{constructor(C,H,V,t,L){super(C,H,V,t,L),this.type=5}_$AI(C,H=this){if((C=r3(this,C,H,0)??h)===o2)return;let V=this._$AH,t=C===h&&V!==h||C.capture!==V.capture||C.once!==V.once||C.passive!==V.passive,L=C!==h&&(V===h||t);t&&this.element.removeEventListener(this.name,this,V),L&&this.element.addEventListener(this.name,this,C),this._$AH=C}handleEvent(C){typeof this._$AH=="function"?this._$AH.call(this.options?.host??this.element,C):this._$AH.handleEvent(C)}},y7=class{constructor(C,H,V){this.element=C,this.type=6,this._$AN=void 0,this._$AM=H,this.options=V}get _$AU(){return this._$AM._$AU}_$AI(C){r3(this,C)}},n8={M:K4,P:h5,A:q4,C:1,L:M8,R:f7,D:i8,V:r3,I:I3,H:i3,N:_7,U:w7,B:S7,F:y7},ZH=j4.litHtmlPolyfillSupport;ZH?.(B0,I3),(j4.litHtmlVersions??=[]).push("3.3.3");var s8=(e,C,H)=>{let V=H?.renderBefore??C,t=V._$litPart$;if(t===void 0){let L=H?.renderBefore??null;V._$litPart$=t=new I3(C.insertBefore(T0(),L),L,void 0,H??{})}return t._$AI(e),t};var J4=globalThis,d5=class extends v5{constructor(){super(...arguments),this.renderOptions={host:this},this._$Do=void 0}createRenderRoot(){let C=super.createRenderRoot();return this.renderOptions.renderBefore??=C.firstChild,C}update(C){let H=this.render();this.hasUpdated||(this.renderOptions.isConnected=this.isConnected),super.update(C),this._$Do=s8(H,this.renderRoot,this.renderOptions)}connectedCallback(){super.connectedCallback(),this._$Do?.setConnected(!0)}disconnectedCallback(){super.disconnectedCallback(),this._$Do?.setConnected(!1)}render(){return o2}};d5._$litElement$=!0,d5.finalized=!0,J4.litElementHydrateSupport?.({LitElement:d5});var gH=J4.litElementPolyfillSupport;gH?.({LitElement:d5});(J4.litElementVersions??=[]).push("4.2.2");var fH={attribute:!0,type:String,converter:b0,reflect:!1,hasChanged:Z7},SH=(e=fH,C,H)=>{let{kind:V,metadata:t}=H,L=globalThis.litPropertyMetadata.get(t);if(L===void 0&&globalThis.litPropertyMetadata.set(t,L=new Map),V==="setter"&&((e=Object.create(e)).wrapped=!0),L.set(H.name,e),V==="accessor"){let{name:r}=H;return{set(a){let M=C.get.call(this);C.set.call(this,a),this.requestUpdate(r,M,e,!0,a)},init(a){return a!==void 0&&this.C(r,void 0,e,a),a}}}if(V==="setter"){let{name:r}=H;return function(a){let M=this[r];C.call(this,a),this.requestUpdate(r,M,e,!0,a)}}throw Error("Unsupported decorator location: "+V)};function a2(e){return(C,H)=>typeof H=="object"?SH(e,C,H):((V,t,L)=>{let r=t.hasOwnProperty(L);return t.constructor.createProperty(L,V),r?Object.getOwnPropertyDescriptor(t,L):void 0})(e,C,H)}function _1(e){return a2({...e,state:!0,attribute:!1})}var e5={ATTRIBUTE:1,CHILD:2,PROPERTY:3,BOOLEAN_ATTRIBUTE:4,EVENT:5,ELEMENT:6},x5=e=>(...C)=>({_$litDirective$:e,values:C}),l5=class{constructor(C){}get _$AU(){return this._$AM._$AU}_$AT(C,H,V){this._$Ct=C,this._$AM=H,this._$Ci=V}_$AS(C,H){return this.update(C,H)}update(C,H){return this.render(...H)}};var{I:_H}=n8,d8=e=>e;var b7=e=>e.strings===void 0,l8=()=>document.createComment(""),$3=(e,C,H)=>{let V=e._$AA.parentNode,t=C===void 0?e._$AB:C._$AA;if(H===void 0){let L=V.insertBefore(l8(),t),r=V.insertBefore(l8(),t);H=new _H(L,r,e,e.options)}else{let L=H._$AB.nextSibling,r=H._$AM,a=r!==e;if(a){let M;H._$AQ?.(e),H._$AM=e,H._$AP!==void 0&&(M=e._$AU)!==r._$AU&&H._$AP(M)}if(L!==t||a){let M=H._$AA;for(;M!==L;){let s=d8(M).nextSibling;d8(V).insertBefore(M,t),M=s}}}return H},R5=(e,C,H=e)=>(e._$AI(C,H),e),wH={},N3=(e,C=wH)=>e._$AH=C,m8=e=>e._$AH,O7=e=>{e._$AR(),e._$AA.remove()};var W3=x5(class extends l5{constructor(){super(...arguments),this.key=h}render(e,C){return this.key=e,C}update(e,[C,H]){return C!==this.key&&(N3(e),this.key=C),H}});var A8='.uplot, .uplot *, .uplot *::before, .uplot *::after {box-sizing: border-box;}.uplot {font-family: system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, "Noto Sans", sans-serif, "Apple Color Emoji", "Segoe UI Emoji", "Segoe UI Symbol", "Noto Color Emoji";line-height: 1.5;width: min-content;}.u-title {text-align: center;font-size: 18px;font-weight: bold;}.u-wrap {position: relative;user-select: none;}.u-over, .u-under {position: absolute;}.u-under {overflow: hidden;}.uplot canvas {display: block;position: relative;width: 100%;height: 100%;}.u-axis {position: absolute;}.u-legend {font-size: 14px;margin: auto;text-align: center;}.u-inline {display: block;}.u-inline * {display: inline-block;}.u-inline tr {margin-right: 16px;}.u-legend th {font-weight: 600;}.u-legend th > * {vertical-align: middle;display: inline-block;}.u-legend .u-marker {width: 1em;height: 1em;margin-right: 4px;background-clip: padding-box !important;}.u-inline.u-live th::after {content: ":";vertical-align: middle;}.u-inline:not(.u-live) .u-value {display: none;}.u-series > * {padding: 4px;}.u-series th {cursor: pointer;}.u-legend .u-off > * {opacity: 0.3;}.u-select {background: rgba(0,0,0,0.07);position: absolute;pointer-events: none;}.u-cursor-x, .u-cursor-y {position: absolute;left: 0;top: 0;pointer-events: none;will-change: transform;}.u-hz .u-cursor-x, .u-vt .u-cursor-y {height: 100%;border-right: 1px dashed #607D8B;}.u-hz .u-cursor-y, .u-vt .u-cursor-x {width: 100%;border-bottom: 1px dashed #607D8B;}.u-cursor-pt {position: absolute;top: 0;left: 0;border-radius: 50%;border: 0 solid;pointer-events: none;will-change: transform;/*this has to be !important since we set inline "background" shorthand */background-clip: padding-box !important;}.u-axis.u-off, .u-select.u-off, .u-cursor-x.u-off, .u-cursor-y.u-off, .u-cursor-pt.u-off {display: none;}';var p8={cards:{add:"Add a card",any_reader:"At any reader",ask_withdraw:"Withdraw the card {card}?",choose_person:"Choose a person.",find_person:"Find a person",give:"Give the card",give_title:"Give this card to a person",give_to_new:"Give it to somebody new",given:"The card was given to {name}",more_people:"And {count} more. Type to narrow the list.",none:"This person has no card.",number:"Card number",number_hint:"As it is printed, such as 0005733407 or 087,31775.",reader:"Reader",replace:"Replace",replace_text:"The card {card} stops working at once, and this one takes its place.",replace_title:"Replace a lost card",seen:"{card} was shown at {reader}.",show:"Read it from a reader",stop_waiting:"Stop waiting",title:"Cards",waiting:"Show the card to the reader now.",withdraw:"Withdraw",withdraw_text:"It stops working at once. If anybody shows it, the log says whose it was.",withdrawn_from:"This card was withdrawn from {name}."},chart:{day:"By day",earlier:"Earlier",estimated:"Pale bars are estimated, or not complete.",figures:"Show the figures",hour:"By hour",later:"Later",month:"By month",none:"There are no readings for this period.",period:"Period",title:"Use"},common:{actions:"Actions",all:"All",and_more:"and {count} more",back:"Back",bad_date:"This date is incomplete, or there is no such day.",cancel:"Cancel",clear_filters:"Clear the filters",close:"Close",connection_lost:"The connection was lost before the answer came. It may have been done, so check the page once it is back.",count:"{count}",delete:"Delete",download:"Download",edit:"Edit",first_day:"First day",gone:"(renamed or deleted)",just_now:"just now",last_day:"Last day",loading:"Loading…",menu:"Sidebar",next_page:"Next page",not_sent:"There is no connection to Home Assistant, so nothing was done.",nothing_found:"Nothing fits these filters",open_settings:"Open the settings",page:"Page {page} of {pages}",previous_page:"Previous page",required:"Fill this in.",save:"Save",saved:"Saved",search:"Search",select:"Select {name}",select_all:"Select all {count}",select_none:"Select none",select_page:"Select all on this page",selected:"Selected: {count}",selection:"Selection",settings:"Settings",show_all:"Show all {count}",stale:"There is no connection to Home Assistant, so this page is out of date. It will recover by itself.",today:"Today",unauthorized:"Only an administrator can do this.",unexpected:"Something has gone wrong. Home Assistant's log has the details."},corrections:{add_reading:"Add a reading",amount:"Use in this period, {unit}",correct:"Correct the use",correct_text:"This amount stands in for all that was counted in the period.",end:"Until",none:"Nothing was corrected or read by eye.",read_at:"Read at",reading:"Reading, {unit}",reading_text:"A reading by eye stands in for the counts while the device is silent.",save_anyway:"Save anyway",start:"From",title:"Corrections",too_much:"This adds {amount}, which is far more than the meter usually counts. Check the figure and the time."},doors:{ask_end_lockdown:"End the lockdown?",ask_lock_down:"Lock down {name}?",ask_lock_down_all:"Lock down all doors?",ask_unlock:"Unlock {name} for a time",disabled:"Disabled",door_forced:"Forced",door_held_open:"Held open",end_all:"End all lockdowns",end_lockdown:"End lockdown",end_lockdown_text:"Cards will open these again: {names}.",end_unlocks:"These will unlock at once, as their schedule is on: {names}.",hours:"{count} h",how_long:"For how long",kept_unlocked:"Kept unlocked",lock:"Lock now",lock_down:"Lock down",lock_down_all:"Lock down all",lock_down_text:"No card will get in until an administrator ends the lockdown. Exit buttons keep working.",locked:"Locked",locked_down:"Locked down",minutes:"{count} min",none:"There is no door yet",none_advice:"In the settings, press “Add door”, and choose its reader and the output that releases its lock.",open:"Stands open",schedule_holds:"The door stays unlocked at least until its schedule ends.",scheduled:"By its schedule",shut:"Shut",unlock:"Unlock",unlock_for:"For a time…",unlocked:"Unlocked",unlocked_until:"Until {time}",unreachable:"Its lock does not answer",until_locked:"Until somebody locks it"},exchange:{added_use:"Use that is added",at:"Exchanged at",book:"Book the exchange",book_anyway:"Book it anyway",counted:"The old meter by its counts",done:"The exchange was booked",final:"Final reading",final_reading:"Old meter's final reading, {unit}",first:"First reading",first_reading:"New meter's first reading, {unit}",in_use:"In use",left_out:"The use follows the pulses, so the difference between the two readings of the old meter is not booked. To book it, correct the use.",litres_per_pulse:"Litres per pulse of the new meter",new_begins:"The new meter begins at",none:"No exchange was entered.",old_ends:"The old meter ends at",preview:"Preview",pulses_per_gcal:"Pulses per Gcal of the new meter",pulses_per_kwh:"Pulses per kWh of the new meter",retold:"This corrects an exchange that was entered before, and adds no other meter.",same_hint:"Leave it empty if it is as before.",serial:"Serial number of the new meter",since:"From",succession:"Meters at this place",title:"Exchange the meter",transmitter:"Transmitter of the new meter",until:"Until",unusual:"That is far more than this meter usually counts. Check the readings and the time.",will_be_booked:"What will be booked"},frames:{content:"Meaning and bytes",filter:"Filter",filter_hint:"Any words or bytes",hide_repeats:"Hide repeats",message:"Message",no_line:"No device is on this line any more.",none:"No frame has passed yet",none_advice:"Frames appear here as they pass.",none_from_loggers:"A logger sends frames only when it calls, so press its button to see some.",pause:"Pause",paused:"Paused",resume:"Resume",seen:"Frames: {count}",skipped:"too fast to show: {count}",title:"Frames",watch:"Watch the frames"},groups:{add:"Add a group",ask_delete:"Delete the group {name}?",delete_text:"Its members ({count}) lose its doors at once.",edit:"Edit the group",group:"Group",members:"Members",name:"Name",none:"There is no group yet",none_advice:"A group gives the same doors to many people, such as all residents. Add one, and then put people in it.",schedule_hint:"Schedules are helpers, which you add in Home Assistant's settings.",title:"Groups"},lines:{address:"Address",battery_low:"Battery low",bus:"Bus",condition:"Status",device:"Device",faults_only:"Only with faults",good:"Working",line:"Polled line",listener:"Port that loggers call",none:"There is no device yet",none_advice:"Add a reader, a controller, a logger, a meter or a bus in the settings.",poor:"Poor line",replies:"Replies in five minutes",replies_damaged:"{count} damaged",replies_good:"{count} good",replies_late:"{count} late",replies_missing:"{count} missing",search_hint:"Line, device or address",silent:"Silent",waiting:"Waiting",waiting_detail:"It has not been heard yet, or what it is reached through is away."},log:{all_granted:"All openings",all_refused:"All refusals",by:"By {user}",card:"Card",changes:"Changes and alarms",door:"Door",event:"Event",give:"Give to…",none:"Nothing has been logged yet",none_advice:"Show a card at a door, and it appears here at once.",of_person:"Passages and changes",older:"Show older entries",passages:"At a door",person:"Person",time:"Time",title:"Access log"},many:{apply:"Apply",ask_delete:"Delete the selected people ({count})?",ask_text:"This takes effect at once, for all who are selected ({count}).",change:"Change…",done:"Done for all who were selected ({count})",give_door:"Give a door",join:"Add to a group",last_day:"Set the last day",leave:"Take out of a group",no_last_day:"Remove the last day",resume:"End the suspension",suspend:"Suspend",take_door:"Take a door away, unless a group gives it",title:"Change the selected people ({count})",what:"What to do"},meters:{account:"Account",area:"Area",ask_restore:"Bring this back?",ask_undo:"Undo this?",cost_last_month:"Cost last month",cost_this_month:"Cost this month",edit_details:"Edit the details",kind:"Kind",last_contact:"Last contact",last_month:"Last month",meter:"Meter",news:"What is new: {entries}.",no_area:"No area",no_other_entries:"Nothing else was entered.",none:"There is no meter yet",none_advice:"In the settings, press the gear of a logger or a receiver, and set up what it counts. Or import all meters from a spreadsheet.",other_entries:"Other entries",reading:"Reading",remarks:"Remarks",restore:"Bring back",review_text:"{entry}. The use and the cost are then worked out again.",search_hint:"Name, area, account or serial",serial:"Serial number",sort:"Sort by",this_month:"This month",total:"Meters: {count}",undo:"Undo",undone:"undone: {by}",verify_by:"Verify by",was_undone:"{entry} (undone)",with_remarks:"Only with remarks"},overview:{alarms:"Alarms",all_well:"Nothing needs attention",all_well_detail:"No alarm is raised, and no device has fallen silent. Whatever goes wrong will show here.",balance_less:"It has counted {amount} ({share} %) less than the meters behind it, from {start} to {end}",balance_more:"It has counted {amount} ({share} %) more than the meters behind it, from {start} to {end}",balances:"Balances that are off",batteries:"Low batteries",devices:"Silent devices and poor lines",doors:"Doors",repairs:"Repairs",unlocked_until:"Unlocked until {time}",verification:"Due for verification",verify_by:"Verify by {day}",verify_overdue:"Verification was due on {day}"},pages:{doors:"Doors",lines:"Lines",meters:"Meters",overview:"Overview",people:"People"},people:{add:"Add a person",any_time:"At any hour",ask_delete:"Delete {name}?",ask_suspend:"Suspend {name}?",ask_take_away:"Take access away?",delete_text:"Their cards stop working at once. The log keeps their passages. This cannot be undone.",details:"Details",device_disabled:"This person's device is disabled in Home Assistant, so no door opens for them. Enable it in the settings.",find_by_card:"Find by showing a card",find_by_card_text:"A door at that reader acts on the card as usual.",last_passage:"Last passage",name:"Name",new:"New person",newer_value:"It is now “{value}”. Save again to replace that.",nobody_found:"Nobody fits this search",none:"There is nobody yet",none_advice:"Add the first person, or import your list from a spreadsheet.",note:"Note",overtaken:"Somebody has changed this person since you began. Saving changes only what you have edited here.",own_doors:"Doors",own_doors_hint:"These come on top of the doors of their groups.",resume:"End the suspension",rights:"Groups and doors",schedule:"Schedule",schedule_hint:"It limits the doors that are ticked here. Each group has its own.",schedule_lost:"A deleted schedule, so never",search_hint:"Name, note or card number",standing:"Status",suspend:"Suspend",suspend_text:"No door opens for them until you end the suspension. They keep their cards.",take_away_text:"{name} will lose: {rights}.",total:"People: {count}",unsaved:"Not saved yet"},prices:{differ:"These meters have different prices now, as hot and cold water do: {prices}. All of them would get this one.",from:"Applies from",from_hint:"If you leave it empty, a first price holds for all time, and a later one from today.",hours_2:"Hours of the second zone",hours_3:"Hours of the third zone",none:"This meter has no price of its own.",present:"The price is {price} now.",price:"Price per {unit}, {currency}",price_2:"Price in a second zone",price_3:"Price in a third zone",set:"Set a price",set_many:"Set a price for the selected meters ({count})",title:"Prices",zones:"Other prices at some hours",zones_hint:"Write hours as 23:00-07:00. An empty field stays as it is, and a dash for the hours ends that zone."},sheets:{added:"Added",advice_meters:"Choose an XLSX or CSV file with a row for each meter. You will see what it changes before anything is saved.",advice_people:"Choose an XLSX or CSV file with a row for each person. You will see what it changes before anything is saved.",all_remarks:"Download all {count}",changed:"Changed",checking:"Checking the file…",choose:"Choose a file",choose_another:"Choose another file",column:"Column",csv:"CSV",done:"The file was imported.",errors:"The file has errors ({count}), so nothing was changed. Mend them, and choose it again.",export:"Export",file:"File",ignored_columns:"These columns are not read: {names}",ignored_sheets:"These sheets are not read: {names}",import:"Import",import_meters:"Import meters",import_people:"Import people",importing:"Importing… It goes on if you leave this page.",message:"Message",other_table:"The file has both people and meters. Import each on its own page.",preview:"Nothing has been saved yet. This is what the import will do.",remarks:"Remarks",renewed:"Something was changed after the first preview, so nothing was imported. Check this new one.",row:"Row",sample:"Sample",show_meters:"Show the meters",show_people:"Show the people",unchanged:"Unchanged",upload_failed:"The file could not be sent. Check its size and the connection, and choose it again.",will_be_added:"To be added",will_be_changed:"To be changed",will_be_unchanged:"Unchanged",xlsx:"Excel"},standings:{active:"Active",expired:"Expired",no_card:"No card",no_door:"No door",not_yet_valid:"Not valid yet",suspended:"Suspended"},statement:{ask_close:"Close this statement?",balance:"Balance",close:"Close the statement",close_differs:"These sums differ from those on the page, as each meter goes on from its last closed statement.",close_text:"The statement from {start} to {end} is kept for the meters that are shown ({count}), and their next closed one begins at its end readings. This cannot be undone.",closed:"This is the closed statement. Each meter begins where its last closed one has ended.",closed_before:"A statement that ends on this day has been closed. These are the figures as they are now.",cost:"Cost",end_reading:"End reading",estimated:"≈ marks a figure that is estimated, as readings or a price are missing.",show_closed:"Show the closed one",show_open:"Show the present figures",since:"From {start}",start_reading:"Start reading",title:"Statement",use:"Use"},units:{gcal:"Gcal",kwh:"kWh",m3:"m³"},warnings:{continuous_flow:"Continuous flow",no_flow:"No flow",stopped:"Its device is not running",verify:"Due for verification"}};var c8={cards:{add:"Выдать карту",any_reader:"На любом считывателе",ask_withdraw:"Изъять карту {card}?",choose_person:"Выберите человека.",find_person:"Найти человека",give:"Выдать карту",give_title:"Выдать эту карту",give_to_new:"Выдать новому человеку",given:"Карта выдана: {name}",more_people:"И ещё {count}. Уточните поиск.",none:"У этого человека нет карт.",number:"Номер карты",number_hint:"Как напечатано на карте, например 0005733407 или 087,31775.",reader:"Считыватель",replace:"Заменить",replace_text:"Карта {card} сразу перестанет работать, а вместо неё будет выдана эта.",replace_title:"Заменить утерянную карту",seen:"Карта {card} поднесена к считывателю «{reader}».",show:"Считать карту",stop_waiting:"Не ждать",title:"Карты",waiting:"Поднесите карту к считывателю.",withdraw:"Изъять",withdraw_text:"Она сразу перестанет работать. Если её поднесут, в журнале будет видно, чья она была.",withdrawn_from:"Эта карта изъята. Прежний владелец: {name}."},chart:{day:"По дням",earlier:"Раньше",estimated:"Бледные столбцы — расчётные или неполные.",figures:"Показать числа",hour:"По часам",later:"Позже",month:"По месяцам",none:"За этот период нет показаний.",period:"Период",title:"Расход"},common:{actions:"Действия",all:"Все",and_more:"и ещё {count}",back:"Назад",bad_date:"Дата введена не полностью, или такого дня нет.",cancel:"Отмена",clear_filters:"Сбросить фильтры",close:"Закрыть",connection_lost:"Связь пропала раньше, чем пришёл ответ. Команда могла выполниться: проверьте страницу, когда связь вернётся.",count:"{count}",delete:"Удалить",download:"Скачать",edit:"Изменить",first_day:"Первый день",gone:"(переименовано или удалено)",just_now:"только что",last_day:"Последний день",loading:"Загрузка…",menu:"Боковая панель",next_page:"Следующая страница",not_sent:"Нет связи с Home Assistant, поэтому ничего не сделано.",nothing_found:"По этим условиям ничего не найдено",open_settings:"Открыть настройки",page:"Страница {page} из {pages}",previous_page:"Предыдущая страница",required:"Заполните это поле.",save:"Сохранить",saved:"Сохранено",search:"Поиск",select:"Выбрать: {name}",select_all:"Выбрать все ({count})",select_none:"Снять выбор",select_page:"Выбрать все на этой странице",selected:"Выбрано: {count}",selection:"Выбранные строки",settings:"Настройки",show_all:"Показать все ({count})",stale:"Нет связи с Home Assistant, данные на странице устарели. Она обновится сама.",today:"Сегодня",unauthorized:"Это может сделать только администратор.",unexpected:"Произошла ошибка. Подробности есть в журнале Home Assistant."},corrections:{add_reading:"Внести показание",amount:"Расход за этот период, {unit}",correct:"Исправить расход",correct_text:"Это значение заменит всё, что насчитано за период.",end:"По",none:"Исправлений и ручных показаний нет.",read_at:"Момент снятия",reading:"Показание, {unit}",reading_text:"Ручное показание заменяет данные устройства, пока с ним нет связи.",save_anyway:"Всё равно сохранить",start:"С",title:"Корректировки",too_much:"Добавится {amount} — намного больше обычного расхода. Проверьте значение и время."},doors:{ask_end_lockdown:"Снять запрет прохода?",ask_lock_down:"Запретить проход через дверь «{name}»?",ask_lock_down_all:"Запретить проход через все двери?",ask_unlock:"Открыть дверь «{name}» на время",disabled:"Деактивирована",door_forced:"Взломана",door_held_open:"Долго не закрыта",end_all:"Снять все запреты",end_lockdown:"Снять запрет",end_lockdown_text:"Карты снова будут открывать: {names}.",end_unlocks:"Эти двери сразу откроются по расписанию: {names}.",hours:"{count} ч",how_long:"На какое время",kept_unlocked:"Постоянно открыта",lock:"Запереть",lock_down:"Запретить",lock_down_all:"Запретить проход везде",lock_down_text:"Ни одна карта не сработает, пока администратор не снимет запрет. Кнопки выхода продолжат работать.",locked:"Заперта",locked_down:"Проход запрещён",minutes:"{count} мин",none:"Дверей пока нет",none_advice:"В настройках нажмите «Добавить дверь» и выберите считыватель и выход, который управляет замком.",open:"Не закрыта",schedule_holds:"Дверь останется открытой как минимум до конца действия расписания.",scheduled:"По расписанию",shut:"Закрыта",unlock:"Открыть",unlock_for:"На время…",unlocked:"Отперта",unlocked_until:"До {time}",unreachable:"Замок не отвечает",until_locked:"Пока её не запрут"},exchange:{added_use:"Добавится к расходу",at:"Момент замены",book:"Записать замену",book_anyway:"Всё равно записать",counted:"Старый счётчик по данным устройства",done:"Замена записана",final:"Конечное показание",final_reading:"Конечное показание старого, {unit}",first:"Начальное показание",first_reading:"Начальное показание нового, {unit}",in_use:"Работает",left_out:"Расход считается по импульсам, поэтому разница между двумя показаниями старого счётчика не учитывается. Чтобы учесть её, исправьте расход.",litres_per_pulse:"Литров на импульс у нового счётчика",new_begins:"Начальное показание нового",none:"Замен не было.",old_ends:"Конечное показание старого",preview:"Проверить",pulses_per_gcal:"Импульсов на Гкал у нового счётчика",pulses_per_kwh:"Импульсов на кВт·ч у нового счётчика",retold:"Это исправит уже записанную замену, ещё один счётчик не добавится.",same_hint:"Оставьте пустым, если не изменилось.",serial:"Заводской номер нового счётчика",since:"С",succession:"Счётчики на этом месте",title:"Заменить счётчик",transmitter:"Передатчик нового счётчика",until:"По",unusual:"Это намного больше обычного расхода. Проверьте показания и время.",will_be_booked:"Что будет записано"},frames:{content:"Содержание и байты",filter:"Фильтр",filter_hint:"Любые слова или байты",hide_repeats:"Скрыть повторы",message:"Сообщение",no_line:"На этой линии больше нет устройств.",none:"Кадров пока не было",none_advice:"Кадры появляются здесь по мере обмена.",none_from_loggers:"УСПД передаёт кадры только во время сеанса связи. Чтобы увидеть их, нажмите кнопку на нём.",pause:"Пауза",paused:"На паузе",resume:"Продолжить",seen:"Кадров: {count}",skipped:"не показано из-за скорости: {count}",title:"Кадры",watch:"Смотреть кадры"},groups:{add:"Добавить группу",ask_delete:"Удалить группу «{name}»?",delete_text:"Её участники ({count}) сразу потеряют доступ к её дверям.",edit:"Изменить группу",group:"Группа",members:"Участники",name:"Название",none:"Групп пока нет",none_advice:"Группа даёт одни и те же двери многим людям, например всем жильцам. Добавьте группу, а затем включите в неё людей.",schedule_hint:"Расписания создаются в настройках Home Assistant, среди вспомогательных элементов.",title:"Группы"},lines:{address:"Адрес",battery_low:"Батарея разряжена",bus:"Шина",condition:"Состояние",device:"Устройство",faults_only:"Только с неисправностями",good:"На связи",line:"Линия с опросом",listener:"Порт для входящих подключений УСПД",none:"Устройств пока нет",none_advice:"Добавьте в настройках считыватель, контроллер, УСПД, счётчик или шину.",poor:"Плохая связь",replies:"Ответы за пять минут",replies_damaged:"искажённых: {count}",replies_good:"верных: {count}",replies_late:"с опозданием: {count}",replies_missing:"пропущено: {count}",search_hint:"Линия, устройство или адрес",silent:"Нет связи",waiting:"Ожидание",waiting_detail:"Ещё не выходило на связь, или нет связи с устройством, через которое оно подключено."},log:{all_granted:"Все проходы",all_refused:"Все отказы",by:"Пользователь: {user}",card:"Карта",changes:"Изменения и тревоги",door:"Дверь",event:"Событие",give:"Выдать…",none:"Записей пока нет",none_advice:"Поднесите карту к считывателю двери, и запись сразу появится здесь.",of_person:"Проходы и изменения",older:"Показать более ранние записи",passages:"У двери",person:"Человек",time:"Время",title:"Журнал проходов"},many:{apply:"Применить",ask_delete:"Удалить выбранных людей ({count})?",ask_text:"Изменение сразу вступит в силу для всех выбранных ({count}).",change:"Изменить…",done:"Выполнено для всех выбранных ({count})",give_door:"Дать доступ к двери",join:"Добавить в группу",last_day:"Задать последний день",leave:"Убрать из группы",no_last_day:"Убрать последний день",resume:"Возобновить доступ",suspend:"Приостановить доступ",take_door:"Убрать дверь, если её не даёт группа",title:"Изменить выбранных людей ({count})",what:"Что сделать"},meters:{account:"Лицевой счёт",area:"Помещение",ask_restore:"Вернуть это изменение?",ask_undo:"Отменить это изменение?",cost_last_month:"Стоимость за прошлый месяц",cost_this_month:"Стоимость за этот месяц",edit_details:"Изменить данные",kind:"Ресурс",last_contact:"Последняя связь",last_month:"Прошлый месяц",meter:"Счётчик",news:"Что изменилось: {entries}.",no_area:"Без помещения",no_other_entries:"Других изменений нет.",none:"Счётчиков пока нет",none_advice:"В настройках нажмите шестерёнку у УСПД или приёмника и укажите, что он считает. Или импортируйте все счётчики из таблицы.",other_entries:"Прочие изменения",reading:"Показание",remarks:"Примечания",restore:"Вернуть",review_text:"{entry}. Расход и стоимость будут пересчитаны.",search_hint:"Название, помещение, счёт",serial:"Заводской номер",sort:"Сортировка",this_month:"Этот месяц",total:"Счётчиков: {count}",undo:"Отменить изменение",undone:"отменено: {by}",verify_by:"Поверка до",was_undone:"{entry} (отменено)",with_remarks:"Только с примечаниями"},overview:{alarms:"Тревоги",all_well:"Всё в порядке",all_well_detail:"Тревог нет, связь с устройствами не потеряна. Если что-то случится, это появится здесь.",balance_less:"Насчитал на {amount} ({share} %) меньше подчинённых счётчиков за период {start} – {end}",balance_more:"Насчитал на {amount} ({share} %) больше подчинённых счётчиков за период {start} – {end}",balances:"Небаланс",batteries:"Разряженные батареи",devices:"Нет связи или плохая связь",doors:"Двери",repairs:"Устранение проблем",unlocked_until:"Отперта до {time}",verification:"Пора на поверку",verify_by:"Поверка до {day}",verify_overdue:"Срок поверки истёк {day}"},pages:{doors:"Двери",lines:"Линии",meters:"Счётчики",overview:"Обзор",people:"Люди"},people:{add:"Добавить человека",any_time:"В любое время",ask_delete:"Удалить человека «{name}»?",ask_suspend:"Приостановить доступ для «{name}»?",ask_take_away:"Убрать доступ?",delete_text:"Карты сразу перестанут работать. Проходы останутся в журнале. Отменить удаление нельзя.",details:"Данные",device_disabled:"Устройство этого человека деактивировано в Home Assistant, поэтому двери для него не открываются. Активируйте его в настройках.",find_by_card:"Найти по карте",find_by_card_text:"Дверь у этого считывателя сработает на карту как обычно.",last_passage:"Последний проход",name:"Имя",new:"Новый человек",newer_value:"Сейчас там «{value}». Сохраните ещё раз, чтобы заменить это значение.",nobody_found:"Никто не найден",none:"Людей пока нет",none_advice:"Добавьте первого человека или импортируйте список из таблицы.",note:"Примечание",overtaken:"Пока вы редактировали, данные этого человека изменил кто-то ещё. Сохранится только то, что изменили вы.",own_doors:"Двери",own_doors_hint:"В дополнение к дверям выбранных групп.",resume:"Возобновить доступ",rights:"Группы и двери",schedule:"Расписание",schedule_hint:"Действует для отмеченных здесь дверей. У каждой группы расписание своё.",schedule_lost:"Удалённое расписание: доступа нет",search_hint:"Имя, примечание или номер карты",standing:"Состояние",suspend:"Приостановить",suspend_text:"Двери не будут открываться, пока вы не возобновите доступ. Карты остаются за человеком.",take_away_text:"У «{name}» больше не будет: {rights}.",total:"Человек: {count}",unsaved:"Ещё не сохранено"},prices:{differ:"Сейчас у этих счётчиков разные тарифы, как у горячей и холодной воды: {prices}. Все они получат один новый тариф.",from:"Действует с",from_hint:"Если не указать дату, первый тариф действует за всё время, а следующий — с сегодняшнего дня.",hours_2:"Часы второй зоны",hours_3:"Часы третьей зоны",none:"У этого счётчика нет своего тарифа.",present:"Сейчас тариф {price}.",price:"Тариф за {unit}, {currency}",price_2:"Тариф во второй зоне",price_3:"Тариф в третьей зоне",set:"Задать тариф",set_many:"Задать тариф выбранным счётчикам ({count})",title:"Тарифы",zones:"Тарифы по зонам суток",zones_hint:"Часы пишутся как 23:00-07:00. Пустое поле ничего не меняет, а прочерк вместо часов убирает зону."},sheets:{added:"Добавлено",advice_meters:"Выберите файл XLSX или CSV, где на каждый счётчик есть строка. Перед сохранением вы увидите, что изменится.",advice_people:"Выберите файл XLSX или CSV, где на каждого человека есть строка. Перед сохранением вы увидите, что изменится.",all_remarks:"Скачать весь список ({count})",changed:"Изменено",checking:"Файл проверяется…",choose:"Выбрать файл",choose_another:"Выбрать другой файл",column:"Столбец",csv:"CSV",done:"Файл импортирован.",errors:"В файле есть ошибки ({count}), поэтому ничего не изменено. Исправьте их и выберите файл снова.",export:"Экспорт",file:"Файл",ignored_columns:"Эти столбцы не читаются: {names}",ignored_sheets:"Эти листы не читаются: {names}",import:"Импорт",import_meters:"Импорт счётчиков",import_people:"Импорт людей",importing:"Идёт импорт… Он продолжится, даже если уйти с этой страницы.",message:"Сообщение",other_table:"В файле есть и люди, и счётчики. Каждый список импортируется на своей странице.",preview:"Пока ничего не сохранено. Вот что сделает импорт.",remarks:"Замечания",renewed:"После первой проверки данные изменились, поэтому ничего не импортировано. Посмотрите новый результат.",row:"Строка",sample:"Образец",show_meters:"Показать счётчики",show_people:"Показать людей",unchanged:"Без изменений",upload_failed:"Не удалось отправить файл. Проверьте его размер и связь, затем выберите его снова.",will_be_added:"Будет добавлено",will_be_changed:"Будет изменено",will_be_unchanged:"Без изменений",xlsx:"Excel"},standings:{active:"Есть доступ",expired:"Срок истёк",no_card:"Нет карты",no_door:"Нет дверей",not_yet_valid:"Срок не начался",suspended:"Приостановлен"},statement:{ask_close:"Закрыть ведомость?",balance:"Небаланс",close:"Закрыть ведомость",close_differs:"Эти суммы отличаются от показанных на странице: каждый счётчик продолжает свою последнюю закрытую ведомость.",close_text:"Ведомость за период {start} – {end} сохранится для показанных счётчиков ({count}), а следующая закрытая начнётся с её конечных показаний. Отменить это нельзя.",closed:"Это закрытая ведомость. Каждый счётчик начинается с показания, которым закончилась предыдущая закрытая.",closed_before:"Ведомость на эту дату уже закрыта. Здесь показаны текущие данные.",cost:"Стоимость",end_reading:"Конечное показание",estimated:"Знаком ≈ отмечены расчётные значения: не хватает показаний или тарифа.",show_closed:"Показать закрытую",show_open:"Показать текущие данные",since:"С {start}",start_reading:"Начальное показание",title:"Ведомость",use:"Расход"},units:{gcal:"Гкал",kwh:"кВт·ч",m3:"м³"},warnings:{continuous_flow:"Непрерывный расход",no_flow:"Нет расхода",stopped:"Устройство не запущено",verify:"Пора на поверку"}};var OH={en:p8,ru:c8},Z5="en";function u8(e){Z5=e.startsWith("ru")?"ru":"en"}function i(e,C={}){let[H="",V=""]=e.split(".");return(OH[Z5][H]?.[V]??"").replace(/\{(\w+)\}/g,(r,a)=>{let M=C[a]??"";return typeof M=="number"?M.toLocaleString(Z5):M})}var T7=e=>e.toLowerCase().replaceAll("ё","е"),e9=e=>T7(e).split(/\s+/).filter(Boolean);function P7(e,C,H){let V=e9(C).map(M=>M.replace(/[\\^$.*+?()[\]{}|]/g,"\\$&"));if(!V.length)return e;let t=M=>/^\d{1,4}$/.test(M),L=V.map(M=>t(M)?`(?:^|\\D)0*${M}(?!\\d)`:M),r=V.map((M,s)=>s&&t(M)?`${V[s-1]}[ .,#№-]*0*${M}(?!\\d)`:L[s]),a=e.map(M=>T7(H(M).join(" ")));for(let M of[r,L,V]){let s=M.map((m="")=>new RegExp(m)),A=e.filter((m,u)=>s.every(x=>x.test(a[u]??"")));if(A.length)return A}return[]}var TH=1e3,M1=class e extends Error{constructor(H,V="",t=[],L={}){super(H);this.code=V;this.fields=t;this.facts=L}static of(H){if(H instanceof e)return H;let{message:V="",code:t,fields:L,facts:r}=H??{};return L?new e(V,t,L,r):t==="unauthorized"?new e(i("common.unauthorized"),t):b.isLive?(console.error(H),new e(i("common.unexpected"))):new e(i("common.connection_lost"),"offline")}},C9=class{constructor(){this.isLive=!1;this.isStale=!1;this.listeners=new Set;this.epoch=0;this.connect=()=>{clearTimeout(this.retry),this.stopNews?.(),this.stopNews=this.subscribe("overview/news",{},({topics:C})=>{this.isLive||this.setLive(!0);for(let H of C)this.tell(H)},()=>{this.setLive(!1),this.retry=setTimeout(this.connect,TH)})};this.lose=()=>{this.epoch+=1,this.setLive(!1)}}start(){this.hass.connection.addEventListener("ready",this.connect),this.hass.connection.addEventListener("disconnected",this.lose),this.connect()}stop(){this.hass.connection.removeEventListener("ready",this.connect),this.hass.connection.removeEventListener("disconnected",this.lose),clearTimeout(this.retry),this.stopNews?.(),this.isLive=this.isStale=!1}listen(C){return this.listeners.add(C),()=>this.listeners.delete(C)}tell(C){for(let H of[...this.listeners])H(C)}async read(C,H={}){if(!this.isLive)throw new M1(i("common.not_sent"),"offline");try{return await this.hass.connection.sendMessagePromise(v8(C,H))}catch(V){throw M1.of(V)}}async change(C,H={}){try{return await this.read(C,H)}finally{this.tell("all")}}subscribe(C,H,V,t){let L=this.epoch,r=!0,a=this.hass.connection.subscribeMessage(M=>{r&&("error"in M?t(M1.of(M.error)):V(M))},v8(C,H),{resubscribe:!1});return a.catch(M=>r&&t(M1.of(M))),()=>{r&&(r=!1,a.then(M=>L===this.epoch?M():void 0).catch(()=>{}))}}setLive(C){this.isLive=C,this.isStale=!C,this.tell("status"),C&&this.tell("all")}};function v8(e,C){return{...C,type:`fieldlink/${e}`,language:Z5}}var b=new C9;var PH=60,i1=class{constructor(C,H,V={}){this.host=C;this.command=H;this.source=V;this.asked="";this.answered="";this.readings=0;this.isBusy=!1;this.isDue=!1;this.readSoon=()=>{this.isBusy?this.isDue=!0:document.hidden||this.read()};C.addController(this)}get isCurrent(){return this.answered===this.wanted}get wanted(){return JSON.stringify(this.source.fields?.()??{})}hostConnected(){this.asked="",document.addEventListener("visibilitychange",this.readSoon),this.stopListening=b.listen(C=>{C==="all"?this.read():this.source.topics?.some(H=>H===C)&&this.readSoon()}),this.host.requestUpdate()}hostDisconnected(){document.removeEventListener("visibilitychange",this.readSoon),this.stopListening?.(),this.stopListening=void 0,this.readings+=1,clearTimeout(this.timer)}hostUpdate(){this.wanted!==this.asked&&this.read()}async read(){if(!this.stopListening||!b.isLive)return;let{fields:C,onValue:H,every:V=PH,rest:t=0}=this.source,L=++this.readings;clearTimeout(this.timer),this.asked=this.wanted,this.isBusy=!0,this.isDue=!1;let r=await b.read(this.command,C?.()).catch(M1.of);L===this.readings&&(b.isLive&&(this.answered=this.asked),r instanceof M1?r.code!=="offline"&&(this.value=void 0,this.failure=r):(this.value=r,this.failure=void 0,H?.(r)),this.host.requestUpdate(),this.timer=setTimeout(()=>{this.isBusy=!1,this.timer=setTimeout(this.readSoon,this.isDue?0:V*1e3)},t*1e3))}};var H9="/fieldlink";function F5(){return location.pathname.slice(H9.length).replace(/^\/|\/$/g,"")}var V9=()=>location.pathname.startsWith(H9);function L1(e){return new URLSearchParams(location.search).get(e)??""}function C5(...e){return Object.fromEntries(e.map(C=>[C,L1(C)]))}function n1(e,C={}){let H=Object.entries(C).filter(t=>!!t[1]),V=new URLSearchParams(H).toString();return[[H9,e].filter(Boolean).join("/"),V].filter(Boolean).join("?")}var h8=new Map;function t9(){V9()&&h8.set(F5(),location.pathname+location.search)}var W2=e=>h8.get(e)??n1(e);function m5(e,{replace:C=!1}={}){C?history.replaceState(history.state,"",e):history.pushState(null,"",e),window.dispatchEvent(new CustomEvent("location-changed",{detail:{replace:C}}))}function k2(e){let C=Object.fromEntries(new URLSearchParams(location.search));m5(n1(F5(),{...C,...e}),{replace:!0})}function U3(e){let C=new AbortController;for(let H of["location-changed","popstate"])window.addEventListener(H,e,{signal:C.signal});return()=>C.abort()}function D5(e){Object.assign(document.createElement("a"),{href:e,target:"_blank",download:""}).click()}var s1=class extends d5{connectedCallback(){super.connectedCallback(),this.stopFollowing=U3(()=>this.requestUpdate())}disconnectedCallback(){super.disconnectedCallback(),this.stopFollowing?.()}createRenderRoot(){return this}},d1=e=>C=>{customElements.get(e)||customElements.define(e,C)};var x8=(e,C,H)=>{let V=new Map;for(let t=C;t<=H;t++)V.set(e[t],t);return V},A2=x5(class extends l5{constructor(e){if(super(e),e.type!==e5.CHILD)throw Error("repeat() can only be used in text expressions")}dt(e,C,H){let V;H===void 0?H=C:C!==void 0&&(V=C);let t=[],L=[],r=0;for(let a of e)t[r]=V?V(a,r):r,L[r]=H(a,r),r++;return{values:L,keys:t}}render(e,C,H){return this.dt(e,C,H).values}update(e,[C,H,V]){let t=m8(e),{values:L,keys:r}=this.dt(C,H,V);if(!Array.isArray(t))return this.ut=r,L;let a=this.ut??=[],M=[],s,A,m=0,u=t.length-1,x=0,g=L.length-1;for(;m<=u&&x<=g;)if(t[m]===null)m++;else if(t[u]===null)u--;else if(a[m]===r[x])M[x]=R5(t[m],L[x]),m++,x++;else if(a[u]===r[g])M[g]=R5(t[u],L[g]),u--,g--;else if(a[m]===r[g])M[g]=R5(t[m],L[g]),$3(e,M[g+1],t[m]),m++,g--;else if(a[u]===r[x])M[x]=R5(t[u],L[x]),$3(e,t[m],t[u]),u--,x++;else if(s===void 0&&(s=x8(r,x,g),A=x8(a,m,u)),s.has(a[m]))if(s.has(a[u])){let k=A.get(r[x]),D=k!==void 0?t[k]:null;if(D===null){let R=$3(e,t[m]);R5(R,L[x]),M[x]=R}else M[x]=R5(D,L[x]),$3(e,t[m],D),t[k]=null;x++}else O7(t[u]),u--;else O7(t[m]),m++;for(;x<=g;){let k=$3(e,M[g+1]);R5(k,L[x]),M[x++]=k}for(;m<=u;){let k=t[m++];k!==null&&O7(k)}return this.ut=r,N3(e,M),o2}});var E5="—",Z8={time:{hour:"numeric",minute:"2-digit"},precise:{hour:"2-digit",minute:"2-digit",second:"2-digit",fractionalSecondDigits:3},second:{hour:"numeric",minute:"2-digit",second:"2-digit"},day:{dateStyle:"medium"},moment:{dateStyle:"medium",timeStyle:"short"},dayOfMonth:{day:"numeric"},weekday:{weekday:"short",day:"numeric",month:"short"},month:{month:"long",year:"numeric"},shortMonth:{month:"short"},year:{year:"numeric"}},BH={"m³":"units.m3",kWh:"units.kwh",Gcal:"units.gcal"},RH={12:"h12",24:"h23"},FH=[["day",86400],["hour",3600],["minute",60]],L9=new Map;function o3(e,C){let{hass:H}=b,V=H.language.startsWith(Z5)?H.language:"en-GB",{time_zone:t,currency:L}=H.config,r=[e,V,H.locale.time_format,t,L].join();return L9.has(r)||L9.set(r,C(V)),L9.get(r)}function Z1(e,C="moment"){if(e===null)return E5;let{config:H,locale:V}=b.hass,t=C==="precise"?"h23":RH[V.time_format],L={...Z8[C],timeZone:H.time_zone,hourCycle:t};return o3(C,r=>new Intl.DateTimeFormat(r,L)).format(e*1e3)}function U2(e){let C={...Z8.day,timeZone:"UTC"};return o3("date",H=>new Intl.DateTimeFormat(H,C)).format(new Date(e))}function G3(e=Date.now()/1e3){let C={dateStyle:"short",timeStyle:"short"},H=b.hass.config.time_zone;return o3("iso",()=>new Intl.DateTimeFormat("sv",{...C,timeZone:H})).format(e*1e3).replace(" ","T")}var b2=e=>G3(e).slice(0,10),B7=e=>Z1(e,b2(e)===b2()?"time":"moment");function I5(e){if(e===null)return E5;let C=Date.now()/1e3-e,[H,V]=FH.find(([,L])=>C>=L)??[];return H?o3("ago",L=>new Intl.RelativeTimeFormat(L,{style:"short"})).format(-Math.floor(C/V),H):i("common.just_now")}function z3(e,C=0){let H={minimumFractionDigits:C,maximumFractionDigits:3},V=o3(`number${C}`,t=>new Intl.NumberFormat(t,H));return e===null?E5:V.format(e)}function Q3(e){let C=BH[e??""];return C?i(C):e??""}function D1(e,C){return e===null?E5:`${z3(e,3)} ${Q3(C)}`.trim()}function a3(e){let{currency:C}=b.hass.config,H={style:"currency",currency:C,currencyDisplay:"narrowSymbol"},V=o3("money",t=>new Intl.NumberFormat(t,H));return e===null?E5:V.format(e)}var g5=(e,C)=>C&&e!==E5?`≈ ${e}`:e;function $5(e,C){return o3("order",H=>new Intl.Collator(H,{numeric:!0})).compare(e,C)}var G2="/config/integrations/integration/fieldlink",j3=e=>`/config/devices/device/${e}`;var DH={good:d7,warning:W4,bad:W4,plain:D6};function p2(e){return p`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=${e} /></svg>`}function W(e,C,H={}){return p`<button
    type="button"
    class="button ${H.kind??""}"
    aria-label=${H.of?`${e}: ${H.of}`:h}
    aria-disabled=${H.disabled?"true":h}
    @click=${()=>H.disabled||C()}
  >${H.icon?p2(H.icon):h}${e}</button>`}function N1(e,C,H={}){return p`<a
    class="button ${H.kind??""}"
    href=${C}
    aria-label=${H.of?`${e}: ${H.of}`:h}
  >${H.icon?p2(H.icon):h}${e}</a>`}function M3(e,C,H){return p`<button
    type="button"
    class="button quiet round"
    aria-label=${e}
    title=${e}
    aria-disabled=${H?h:"true"}
    @click=${H}
  >${p2(C)}</button>`}function G1(e,C="plain"){return p`<span class="chip ${C}">${e}</span>`}function Y(e,C="bad"){return p`<p class="notice ${C}" role=${C==="bad"?"alert":"status"}>
    ${p2(DH[C])}<span>${e}</span>
  </p>`}function $1(e,C=h,H){let V=p`<a class="button quiet round" href=${H??""} aria-label=${i("common.back")}>
    ${p2(k6)}
  </a>`;return p`<div class="heading">
    <div class="title">${H?V:h}<h1>${e}</h1></div>
    <div class="actions">${C}</div>
  </div>`}function c2(e,C,H=h){return p`<section class="card" aria-label=${e}>
    <div class="heading"><h2>${e}</h2><div class="actions">${H}</div></div>
    ${C}
  </section>`}function W1(e,C,H="",V=h){return p`<div class="empty">
    ${p2(e)}
    <p class="strong">${C}</p>
    ${H?p`<p class="muted">${H}</p>`:h}
    <div class="actions">${V}</div>
  </div>`}function b1(e,C){return e.failure?Y(e.failure.message):e.value!==void 0?C(e.value):p`<p class="loading" role="status">${i("common.loading")}</p>`}function r9(e,C,H){if(C<2)return h;let V=t=>t>=0&&t<C?()=>H(t):void 0;return p`<div class="pager">
    ${M3(i("common.previous_page"),l7,V(e-1))}
    <span>${i("common.page",{page:e+1,pages:C})}</span>
    ${M3(i("common.next_page"),D3,V(e+1))}
  </div>`}function N5(e,C,H,V){let t=Math.ceil(e.length/C),L=Math.max(0,Math.min(H||0,t-1));return[e.slice(L*C,(L+1)*C),r9(L,t,V)]}function f5(e){return p`<dl class="facts">
    ${e.map(([C,H])=>H?p`<div><dt>${C}</dt><dd>${H}</dd></div>`:h)}
  </dl>`}function z2(e,C){return(C??[]).filter(({id:H})=>e.includes(H)).map(({name:H})=>H)}var R0=class{constructor(C){this.data=new FormData(C)}text(C){return String(this.data.get(C)??"")}list(C){return this.data.getAll(C).map(String)}all(){return Object.fromEntries([...this.data.keys()].map(C=>[C,this.text(C)]))}},EH=0,K3=class{constructor(C){this.host=C;this.isBusy=!1;this.id=`form${++EH}`}async submit(C,H){if(C.preventDefault(),this.isBusy)return!1;let V=C.target;this.show(void 0),this.isBusy=!0;try{return IH(V),await H(new R0(V)),!0}catch(t){let L=M1.of(t),r=L.fields.find(M=>V.elements.namedItem(M));this.show(L,r);let a=V.querySelector(`[name="${r}"]`);return a?.closest("details")?.setAttribute("open",""),a?.focus(),await this.host.updateComplete,V.querySelector("[role=alert]")?.scrollIntoView({block:"nearest"}),!1}finally{this.release()}}release(){this.isBusy=!1,this.host.requestUpdate()}show(C,H){this.failure=C,this.atFault=H,this.host.requestUpdate()}banner(){return this.failure&&!this.atFault?Y(this.failure.message):h}submitButton(C,H="primary"){return p`<button class="button ${H}" aria-disabled=${this.isBusy?"true":h}>
      ${C}
    </button>`}input(C,H,V={}){let{type:t="text",value:L="",required:r=!1}=V,a=`${this.id}-${C}`,M=this.atFault===C?"true":h,s=t==="lines"?p`<textarea id=${a} name=${C} rows="2" .defaultValue=${L}
            aria-invalid=${M} aria-describedby="${a}-notes"></textarea>`:p`<input id=${a} name=${C} value=${L} ?required=${r} autocomplete="off"
            type=${t==="decimal"?"text":t}
            inputmode=${t==="decimal"?"decimal":h}
            aria-invalid=${M} aria-describedby="${a}-notes" />`;return this.labelled(C,H,s,V.hint)}select(C,H,V,t={}){let L=`${this.id}-${C}`,r=({id:M,name:s})=>p`<option value=${M} ?selected=${M===t.value}>${s}</option>`,a=p`<select id=${L} name=${C} aria-describedby="${L}-notes"
      aria-invalid=${this.atFault===C?"true":h}>
      ${A2(V,({id:M})=>M,r)}
    </select>`;return this.labelled(C,H,a,t.hint)}ticks(C,H,V,t,L=""){let r=({id:a,name:M})=>p`<label class="tick">
      <input type="checkbox" name=${C} value=${a} ?checked=${t.includes(a)} />${M}
    </label>`;return p`<fieldset class="field" aria-describedby="${this.id}-${C}-notes">
      <legend>${H}</legend>
      <div class="tick-list">${A2(V,({id:a})=>a,r)}</div>
      ${this.notes(C,L)}
    </fieldset>`}labelled(C,H,V,t=""){return p`<div class="field">
      <label for="${this.id}-${C}">${H}</label>${V}${this.notes(C,t)}
    </div>`}notes(C,H){let V=this.atFault===C?this.failure?.message:"";return p`<div id="${this.id}-${C}-notes" class="notes">
      ${V?p`<span class="error" role="alert">${V}</span>`:h}
      ${H?p`<span class="muted">${H}</span>`:h}
    </div>`}};function IH(e){for(let{validity:C,name:H,required:V,value:t}of e.querySelectorAll("input")){if(C.badInput)throw new M1(i("common.bad_date"),"",[H]);if(V&&!t.trim())throw new M1(i("common.required"),"",[H])}}var S5=Symbol("stay"),D0=800,$H=6e3,F0=class extends s1{constructor(){super(...arguments);this.form=new K3(this);this.isDone=!1;this.isFresh=!0}close(H=!1){this.isDone=H,this.querySelector("dialog")?.close()}connectedCallback(){super.connectedCallback(),this.form.isBusy=!!this.spec.isDanger}firstUpdated(){this.querySelector("dialog")?.showModal(),setTimeout(()=>{this.isFresh=!1,this.spec.isDanger&&this.form.release()},D0/2)}render(){let{title:H,body:V,action:t,isDanger:L,onInput:r}=this.spec,a=typeof t=="function"?t():t,M=W(i(a?"common.cancel":"common.close"),()=>this.close(),{kind:"quiet"});return p`<dialog aria-label=${H} @close=${this.closed}>
      <form
        novalidate
        class=${this.isFresh?"fresh":""}
        @submit=${this.submit}
        @input=${()=>{r?.(),this.requestUpdate()}}
      >
        <h2>${H}</h2>
        ${V(this)} ${this.form.banner()}
        <div class="actions">
          ${M} ${a?this.form.submitButton(a,L?"danger filled":"primary"):h}
        </div>
      </form>
    </dialog>`}submit(H){this.form.submit(H,async V=>{try{if(await this.spec.submit?.(V)!==S5)return this.close(!0);this.requestUpdate(),await this.updateComplete,this.querySelector("form")?.scrollIntoView({block:"end"}),await new Promise(t=>setTimeout(t,D0))}catch(t){throw this.isConnected||H5(M1.of(t).message),t}})}closed(){this.remove(),this.isDone&&setTimeout(i9,D0),this.onClose(this.isDone)}};E([_1()],F0.prototype,"isFresh",2),F0=E([d1("fieldlink-dialog")],F0);var q3={},g8;function O1(e){return new Promise(C=>{let H=Object.assign(document.createElement("fieldlink-dialog"),{spec:e,onClose:C});q3.root?.querySelector(".dialogs")?.append(H)})}function u2(e,C,H,V){return O1({title:e,body:()=>p`<p>${C}</p>`,action:H,submit:V,isDanger:!0})}function i9(){document.activeElement===document.body&&q3.root?.querySelector("main")?.focus({preventScroll:!0})}function o9(){for(let e of q3.root?.querySelectorAll("dialog")??[])e.close()}function H5(e){let C=q3.root?.querySelector(".toast");C?.replaceChildren(e),clearTimeout(g8),g8=setTimeout(()=>C?.replaceChildren(),$H)}async function O2(e,C){try{await C()}catch(H){await O1({title:e,body:()=>p`<p role="alert">${M1.of(H).message}</p>`})}}var X3=x5(class extends l5{constructor(e){if(super(e),e.type!==e5.PROPERTY&&e.type!==e5.ATTRIBUTE&&e.type!==e5.BOOLEAN_ATTRIBUTE)throw Error("The `live` directive is not allowed on child or event bindings");if(!b7(e))throw Error("`live` bindings can only contain a single expression")}render(e){return e}update(e,[C]){if(C===o2||C===h)return C;let H=e.element,V=e.name;if(e.type===e5.PROPERTY){if(C===H[V])return o2}else if(e.type===e5.BOOLEAN_ATTRIBUTE){if(!!C===H.hasAttribute(V))return o2}else if(e.type===e5.ATTRIBUTE&&H.getAttribute(V)===C+"")return o2;return N3(e),C}});var E0=(e,C)=>{let H=e._$AN;if(H===void 0)return!1;for(let V of H)V._$AO?.(C,!1),E0(V,C);return!0},R7=e=>{let C,H;do{if((C=e._$AM)===void 0)break;H=C._$AN,H.delete(e),e=C}while(H?.size===0)},f8=e=>{for(let C;C=e._$AM;e=C){let H=C._$AN;if(H===void 0)C._$AN=H=new Set;else if(H.has(e))break;H.add(e),UH(C)}};function NH(e){this._$AN!==void 0?(R7(this),this._$AM=e,f8(this)):this._$AM=e}function WH(e,C=!1,H=0){let V=this._$AH,t=this._$AN;if(t!==void 0&&t.size!==0)if(C)if(Array.isArray(V))for(let L=H;L<V.length;L++)E0(V[L],!1),R7(V[L]);else V!=null&&(E0(V,!1),R7(V));else E0(this,e)}var UH=e=>{e.type==e5.CHILD&&(e._$AP??=WH,e._$AQ??=NH)},F7=class extends l5{constructor(){super(...arguments),this._$AN=void 0}_$AT(C,H,V){super._$AT(C,H,V),f8(this),this.isConnected=C._$AU}_$AO(C,H=!0){C!==this.isConnected&&(this.isConnected=C,C?this.reconnected?.():this.disconnected?.()),H&&(E0(this,C),R7(this))}setValue(C){if(b7(this._$Ct))this._$Ct._$AI(C,this);else{let H=[...this._$Ct._$AH];H[this._$Ci]=C,this._$Ct._$AI(H,this,0)}}disconnected(){}reconnected(){}};var a9=new WeakMap,S8=x5(class extends F7{render(e){return h}update(e,[C]){let H=C!==this.G;return H&&this.rt(void 0),(H||this.lt!==this.ct)&&(this.G=C,this.ht=e.options?.host,this.rt(this.ct=e.element)),h}rt(e){if(this.G!==void 0)if(this.isConnected||(e=void 0),typeof this.G=="function"){let C=this.ht??globalThis,H=a9.get(C);H===void 0&&(H=new WeakMap,a9.set(C,H)),H.get(this.G)!==void 0&&this.G.call(this.ht,void 0),H.set(this.G,e),e!==void 0&&this.G.call(this.ht,e)}else this.G.value=e}get lt(){return typeof this.G=="function"?a9.get(this.ht??globalThis)?.get(this.G):this.G?.value}disconnected(){this.lt===this.ct&&this.rt(void 0)}reconnected(){this.rt(this.ct)}});var _8="?";function M9(e,C){k2({[e]:C,page:""})}function M2(e,C,H={}){let{type:V="search",hint:t,usual:L="",failure:r}=H,a=V==="date"&&L1(e)===_8,M=r?.fields.includes(e)?r.message:"",s=a?i("common.bad_date"):M,A=({target:u})=>{let x=u.validity.valid&&(u.value||!L)?u.value:_8;x!==(L1(e)||L)&&M9(e,x)},m=u=>{u instanceof HTMLInputElement&&!a&&!u.matches(":focus")&&u.validity.badInput&&(u.value="")};return p`<div class="field ${V}">
    <label for="filter-${e}">${C}</label>
    <input
      id="filter-${e}"
      type=${V}
      min=${V==="date"?"2000-01-01":h}
      max=${V==="date"?"2099-12-31":h}
      placeholder=${t??h}
      autocomplete="off"
      aria-invalid=${s?"true":h}
      .value=${a?o2:X3(L1(e)||L)}
      ${S8(m)}
      @input=${A}
      @keyup=${A}
    />
    ${s?p`<span class="error" role="alert">${s}</span>`:h}
  </div>`}function g2(e,C,H,V){let t=({id:s,name:A})=>p`<option value=${s} .selected=${X3(s===L1(e))}>${A}</option>`,L=s=>"id"in s?t(s):p`<optgroup label=${s.name}>${s.choices.map(t)}</optgroup>`,r=V.flatMap(s=>"id"in s?s:s.choices),M=L1(e)&&r.every(({id:s})=>s!==L1(e))?[{id:L1(e),name:i("common.gone")}]:[];return p`<div class="field">
    <label for="filter-${e}">${C}</label>
    <select
      id="filter-${e}"
      @change=${({target:s})=>M9(e,s.value)}
    >
      ${[{id:"",name:H},...M,...V].map(L)}
    </select>
  </div>`}function Y3(e,C){let H=({target:V})=>M9(e,V.checked?"1":"");return p`<label class="tick">
    <input type="checkbox" .checked=${!!L1(e)} @change=${H} />${C}
  </label>`}var J3=()=>Math.max(0,Number.parseInt(L1("page"),10)-1||0),e0=e=>k2({page:e?`${e+1}`:""});var GH=8,C0=class{constructor(C){this.host=C;this.ids=new Set;this.names=new Map}set(C,H){for(let V of C)H?this.ids.add(V):this.ids.delete(V);this.host.requestUpdate()}replace(C){this.ids.clear(),this.set(C,!0)}keepOnly(C){let H=new Set(this.ids.size?C:[]);for(let V of this.ids)H.has(V)||this.ids.delete(V)}clear(){this.replace([])}summary(){let C=[...this.ids].flatMap(V=>this.names.get(V)??[]).slice(0,GH),H=this.ids.size-C.length;return[...C,...H?[i("common.and_more",{count:H})]:[]].join(", ")}bar(C,H,V){return this.ids.size?p`<div class="selection" role="region" aria-label=${i("common.selection")}>
      <span class="strong" role="status">${i("common.selected",{count:this.ids.size})}</span>
      ${W(i("common.select_all",{count:C}),H,{kind:"quiet"})}
      ${W(i("common.select_none"),()=>this.clear(),{kind:"quiet"})}
      <div class="actions">${V}</div>
    </div>`:h}tick(C,H){let V=C.filter(t=>this.ids.has(t)).length;return p`<input
      type="checkbox"
      aria-label=${H}
      .checked=${X3(V===C.length)}
      .indeterminate=${X3(V>0&&V<C.length)}
      @change=${()=>this.set(C,V<C.length)}
    />`}};function z1(e){let{rows:C,group:H,sorting:V,ticks:t,key:L}=e,r=e.columns.filter(A=>A!==!1),a=A=>String(L?.(A));for(let A of t?C:[])t?.selection.names.set(a(A),t.nameOf(A));let M=(A,m)=>{let u=C[m-1],x=H&&(!u||H(u)!==H(A))?H(A):"",g=r.length+(t?1:0),k=t&&i("common.select",{name:t.nameOf(A)});return p`
      ${x?p`<tr class="group"><th colspan=${g} scope="colgroup">${x}</th></tr>`:h}
      <tr>
        ${k?p`<td class="ticks">${t.selection.tick([a(A)],k)}</td>`:h}
        ${r.map(D=>zH(D,A))}
      </tr>`},s=t?.selection.tick(C.map(a),i("common.select_page"));return p`<div class="table">
    <table aria-label=${e.label} class=${t?"with-ticks":""}>
      <thead>
        <tr>
          ${s?p`<th class="ticks">${s}</th>`:h}
          ${r.map(A=>QH(A,V))}
        </tr>
      </thead>
      <tbody>${L?A2(C,L,M):C.map(M)}</tbody>
    </table>
  </div>`}function zH({label:e,look:C,cell:H},V){let t=H(V),L=!t||t===h||Array.isArray(t)&&!t.length;return p`<td class="${C??""} ${L?"blank":""}" data-label=${e}>${t}</td>`}function QH({label:e,look:C,sort:H},V){if(!(H&&V)){let r=C==="actions"?p`<span class="unseen">${e}</span>`:e;return p`<th scope="col" class=${C??""}>${r}</th>`}let t=V.isFalling?"descending":"ascending",L=V.by===H;return p`<th scope="col" class=${C??""} aria-sort=${L?t:h}>
    <button type="button" @click=${()=>V.onSort(H)}>
      ${e}${L?p2(V.isFalling?y6:b6):h}
    </button>
  </th>`}var D7={active:"good",suspended:"bad",expired:"bad",not_yet_valid:"warning",no_card:"warning",no_door:"warning"},E7=({standing:e})=>G1(i(`standings.${e}`),D7[e]);function H0({schedules:e},C){let V=C&&!e.some(({id:t})=>t===C)?[{id:C,name:i("people.schedule_lost")}]:[];return[{id:"",name:i("people.any_time")},...V,...e]}var W5=class{constructor(C,H){this.opened=C;this.names=H;this.seen={...C}}values(C){let H=this.names.filter(V=>C.text(V)!==this.opened[V]);return{values:Object.fromEntries(H.map(V=>[V,C.text(V)])),expected:Object.fromEntries(H.map(V=>[V,this.seen[V]]))}}explain(C,H,V){let t=this.names.find(s=>C.fields.includes(s));if(C.code!=="changed_meanwhile"||!t||!H)return C;let L=H[t];this.seen[t]=L;let r=H0(V,L).find(({id:s})=>s===L),a=t.startsWith("valid_")&&L?U2(L):L,M=i("people.newer_value",{value:t==="schedule"?`${r?.name}`:a});return new M1(`${C.message} ${M}`,C.code,C.fields)}};function I0(e,C,H){let V=H.map(({id:t})=>t).filter(t=>e.includes(t));return{added:C.filter(t=>!e.includes(t)),removed:V.filter(t=>!C.includes(t))}}function $0(){let e;return async C=>{let H=C.cards.added.join();try{return await b.change("people/edit",{...C,reissues:H===e})}catch(V){throw M1.of(V).code==="card_was_withdrawn"&&setTimeout(()=>{e=H},D0),V}}}var w8=6,N0=class extends s1{constructor(){super(...arguments);this.text="";this.found=new i1(this,"people/search",{fields:()=>({text:this.text})})}firstUpdated(){this.querySelector("input")?.focus()}render(){let H=({target:V})=>{this.text=V.value};return p`<div class="field">
        <label for="person-search">${i("cards.find_person")}</label>
        <input id="person-search" type="search" autocomplete="off" @input=${H} />
      </div>
      <div class="choices" role="radiogroup" aria-label=${i("log.person")}>
        ${b1(this.found,jH)}
      </div>`}};E([_1()],N0.prototype,"text",2),N0=E([d1("fieldlink-person-picker")],N0);function jH({people:e,total:C}){let H=({id:t,name:L,note:r})=>p`<label class="tick">
    <input type="radio" name="person" value=${t} /><span>${L}<small>${r}</small></span>
  </label>`,V=C-w8;return p`${A2(e.slice(0,w8),({id:t})=>t,H)}
    ${C?h:p`<p class="muted">${i("common.nothing_found")}</p>`}
    ${V>0?p`<p class="muted">${i("cards.more_people",{count:V})}</p>`:h}`}function y8(e,C){let H=$0(),V=N1(i("cards.give_to_new"),n1("people/person",{card:e}),{icon:g0});return O1({title:i("cards.give_title"),body:()=>p`<p class="code">${C}</p>
      <fieldlink-person-picker></fieldlink-person-picker>
      <div class="inline">${V}</div>`,action:i("cards.give"),submit:async t=>{let L=t.text("person");if(!L)throw new M1(i("cards.choose_person"));await H({person:L,cards:{added:[e]}});let{name:r}=await b.read("people/get",{person:L});H5(i("cards.given",{name:r}))}})}var k8=["door","person","card","reason","start","end"],n3=class extends s1{constructor(){super(...arguments);this.person="";this.doors=[];this.reasons=new i1(this,"doors/reasons",{every:3600});this.newest=new i1(this,"doors/log",{fields:()=>this.filter,topics:["log","people","entries"],onValue:H=>this.join(H)})}get filter(){return this.person?{person_id:this.person}:C5(...k8)}render(){let H=()=>O2(i("common.download"),async()=>D5(await b.read("doors/log_file",this.filter))),{failure:V}=this.newest,t=!this.person&&k8.some(M=>V?.fields.includes(M)),L=!this.person&&Object.values(this.filter).some(Boolean),r=p`${this.person?h:this.filters()}
    ${t?h:b1(this.newest,M=>this.list(this.extended??M,L))}`,a=p`
      ${L?N1(i("common.clear_filters"),n1("doors"),{kind:"quiet"}):h}
      ${W(i("common.download"),H,{icon:N2,disabled:!!V})}`;return c2(i(this.person?"log.of_person":"log.title"),r,a)}filters(){let{failure:H}=this.newest,V=this.reasons.value??[],t=[{id:"granted",name:i("log.all_granted")},{id:"refused",name:i("log.all_refused")},{name:i("log.passages"),choices:V.filter(L=>L.is_passage)},{name:i("log.changes"),choices:V.filter(L=>!L.is_passage)}];return p`<div class="filters">
      ${g2("door",i("log.door"),i("common.all"),this.doors)}
      ${M2("person",i("log.person"))} ${M2("card",i("log.card"),{failure:H})}
      ${g2("reason",i("log.event"),i("common.all"),t)}
      ${M2("start",i("common.first_day"),{type:"date",failure:H})}
      ${M2("end",i("common.last_day"),{type:"date",failure:H})}
    </div>`}list(H,V){if(!H.entries.length)return V?W1(U4,i("common.nothing_found")):W1(U4,i("log.none"),i("log.none_advice"));let t=()=>O2(i("log.older"),()=>this.extend(H)),L=b2();return p`${z1({label:i("log.title"),rows:H.entries,key:({id:r})=>r,group:({at:r})=>b2(r)===L?i("common.today"):Z1(r,"day"),columns:[{label:i("log.time"),cell:({at:r})=>Z1(r,"second"),look:"brief"},{label:i("log.event"),cell:KH,look:"lead"},{label:i("log.door"),cell:({door:r})=>r,look:"bare"},!this.person&&{label:i("log.person"),cell:qH,look:"bare"},{label:i("log.card"),cell:XH,look:"wide"}]})}
    ${H.older?p`<div class="pager">${W(i("log.older"),t)}</div>`:h}`}async extend(H){let V=JSON.stringify(this.filter),t=await b.read("doors/log",{...this.filter,before:H.older});this.extended={entries:[...H.entries,...t.entries],older:t.older,filter:V},this.join(this.newest.value??H)}join(H){let{extended:V}=this,t=V?.entries.findIndex(({id:r})=>r===H.entries.at(-1)?.id)??-1,L=V&&t>=0&&V.filter===JSON.stringify(this.filter);this.extended=L?{...V,entries:[...H.entries,...V.entries.slice(t+1)]}:void 0}};E([a2()],n3.prototype,"person",2),E([a2({attribute:!1})],n3.prototype,"doors",2),E([_1()],n3.prototype,"extended",2),n3=E([d1("fieldlink-log")],n3);function KH({event:e,granted:C,user:H,detail:V}){let t=C===null?"plain":C?"good":"bad",L=[H&&i("log.by",{user:H}),V].filter(Boolean).join(" · ");return p`<span class="dot ${t}">${e}</span>${L?p`<small>${L}</small>`:h}`}function qH({person:e,person_id:C}){return C?p`<a href=${n1("people/person",{id:C})}>${e}</a>`:e}function XH({card:e,card_label:C,can_give:H}){if(!e)return h;let V=W(i("log.give"),()=>y8(e,C??e),{of:e});return p`<span class="inline">
    <span class="code" title=${C??e}>${e}</span>${H?V:h}
  </span>`}var YH=[5,15,30,60,120,240,480,720,1440],JH=12,V0=class extends s1{constructor(){super(...arguments);this.errors={};this.isUnfolded=!1;this.placed=new Set;this.doors=new i1(this,"doors/list",{topics:["doors","entries"]})}render(){let H=this.doors.value??[];return p`${$1(i("pages.doors"),H.length>1?VV(H):h)}
      ${b1(this.doors,()=>H.length?this.grid(H):LV())}
      ${this.doors.failure?h:p`<fieldlink-log .doors=${H}></fieldlink-log>`}`}grid(H){let V=this.isUnfolded?H:this.firstAndUnusual(H),t=()=>{this.isUnfolded=!0},L=W(i("common.show_all",{count:H.length}),t,{kind:"quiet"});return p`<div class="tiles">
        ${A2(V,({id:r})=>r,r=>this.tile(r))}
      </div>
      ${V.length<H.length?p`<div class="pager">${L}</div>`:h}`}firstAndUnusual(H){let V=!this.placed.size;for(let[t,L]of H.entries())(t<JH||eV(L)||V&&L.is_open)&&this.placed.add(L.id);return[...this.placed].flatMap(t=>H.filter(L=>L.id===t))}tile(H){let[V,t,L]=CV(H);this.errors[H.id]?.isLocked!==H.is_locked&&delete this.errors[H.id];let r=this.errors[H.id]?.message;return p`<section class="card door ${t}" aria-label=${H.name}>
      <div class="summary">
        <span class="badge">${p2(V)}</span>
        <div class="text">
          <h2><a href=${j3(H.device_id)}>${H.name}</a></h2>
          <div class="chips"><span role="status">${L}</span>${HV(H)}</div>
        </div>
        ${b8(H)?W(i("doors.lock"),()=>this.run(H,"lock"),{of:H.name}):h}
      </div>
      <div class="actions">${H.is_disabled?h:this.actions(H)}</div>
      ${r?Y(r):h}
    </section>`}actions(H){let V=H.name,t=H.mode==="locked_down";return p`
      ${W(i("doors.unlock"),()=>this.run(H,"open"),{of:V,kind:"primary",disabled:t})}
      ${W(i("doors.unlock_for"),()=>tV(H),{of:V,disabled:t})}
      ${t?W(i("doors.end_lockdown"),()=>T8([H]),{of:V}):W(i("doors.lock_down"),()=>O8(H),{of:V,kind:"danger"})}`}async run(H,V){let t=L=>{let{is_locked:r}=this.doors.value?.find(({id:a})=>a===H.id)??H;this.errors={...this.errors,[H.id]:{message:L,isLocked:r}}};t(""),await I7(V,[H]).catch(L=>t(M1.of(L).message))}};E([_1()],V0.prototype,"errors",2),E([_1()],V0.prototype,"isUnfolded",2),V0=E([d1("fieldlink-doors")],V0);var b8=({mode:e,unlocked_until:C,is_scheduled:H})=>e==="kept_unlocked"||!!C||H&&e==="normal",eV=e=>e.mode!=="normal"||b8(e)||e.is_locked===null||!!e.alarms.length;function CV(e){if(e.is_disabled)return[S0,"plain",i("doors.disabled")];let[C]=e.alarms;return C?[_0,"bad",i(`doors.${C}`)]:e.is_locked===null?[F6,"bad",i("doors.unreachable")]:e.is_locked?e.is_open?[_0,"warning",i("doors.locked")]:e.mode==="locked_down"?[G4,"bad",i("doors.locked")]:[A7,"good",i("doors.locked")]:[I6,"warning",i("doors.unlocked")]}function HV(e){let C=B7(e.unlocked_until??0);return[e.alarms.slice(1).map(H=>G1(i(`doors.${H}`),"bad")),e.mode==="locked_down"&&G1(i("doors.locked_down"),"bad"),e.mode==="kept_unlocked"&&G1(i("doors.kept_unlocked"),"warning"),e.unlocked_until&&G1(i("doors.unlocked_until",{time:C}),"warning"),e.is_scheduled&&e.mode==="normal"&&G1(i("doors.scheduled")),e.is_open===!0&&G1(i("doors.open"),"warning"),e.is_open===!1&&G1(i("doors.shut"))].filter(Boolean)}function I7(e,C){return b.change("doors/command",{command:e,doors:C?.map(({id:H})=>H)})}function VV(e){let C=e.filter(V=>V.mode==="locked_down"),H={kind:"danger",icon:G4};return p`
    ${C.length>1?W(i("doors.end_all"),()=>T8(C)):h}
    ${C.length<e.length?W(i("doors.lock_down_all"),()=>O8(),H):h}`}function O8(e){let C=e?i("doors.ask_lock_down",{name:e.name}):i("doors.ask_lock_down_all");return u2(C,i("doors.lock_down_text"),i("doors.lock_down"),()=>I7("lock_down",e&&[e]))}function T8(e){let C=V=>V.map(({name:t})=>t).join(", "),H=e.filter(V=>V.is_scheduled);return O1({title:i("doors.ask_end_lockdown"),body:()=>p`<p>${i("doors.end_lockdown_text",{names:C(e)})}</p>
      ${H.length?Y(i("doors.end_unlocks",{names:C(H)}),"warning"):h}`,action:i("doors.end_lockdown"),submit:()=>I7("end_lockdown",e)})}function tV(e){let H=[...YH.map(t=>({id:`${t}`,name:t<60?i("doors.minutes",{count:t}):i("doors.hours",{count:t/60})})),{id:"",name:i("doors.until_locked")}],V=e.is_scheduled?i("doors.schedule_holds"):"";return O1({title:i("doors.ask_unlock",{name:e.name}),body:({form:t})=>t.select("minutes",i("doors.how_long"),H,{value:"15",hint:V}),action:i("doors.unlock"),submit:t=>{let L=60*Number(t.text("minutes"));return L?b.change("doors/unlock_for",{door:e.id,seconds:L}):I7("keep_unlocked",[e])}})}function LV(){let e=N1(i("common.open_settings"),G2,{kind:"primary"});return p`<div class="card">
    ${W1(S0,i("doors.none"),i("doors.none_advice"),e)}
  </div>`}var $7={},n9=new Set,W0=class extends s1{constructor(){super(...arguments);this.kind="people"}connectedCallback(){super.connectedCallback(),n9.add(this)}disconnectedCallback(){super.disconnectedCallback(),n9.delete(this),$7[this.kind]?.stage==="done"&&delete $7[this.kind]}render(){let{kind:H}=this,V=$7[H],t=()=>U0(i("sheets.sample"),"sheets/sample",H),L=p`<p class="muted">${i(`sheets.advice_${H}`)}</p>
      <label class="button ${V?"":"primary"} file">
        ${i(V?"sheets.choose_another":"sheets.choose")}
        <input class="unseen" type="file" accept=".xlsx,.csv,.tsv,.txt"
          ?disabled=${V?.stage==="importing"} @change=${this.chosen} />
      </label>`,r=W(i("sheets.sample"),t,{icon:R6});return p`${$1(i(`sheets.import_${H}`),h,W2(H))}
      ${c2(i("sheets.file"),L,r)}
      ${V?c2(V.file.name,this.progress(V)):h}`}progress(H){let{stage:V,outcome:t,failure:L}=H;if(V==="checking"||V==="importing")return p`<p role="status">${i(`sheets.${V}`)}</p><progress></progress>`;if(L||!t)return Y(L?.message);if(t.errors.count)return p`${Y(i("sheets.errors",{count:t.errors.count}))}
      ${P8(t.errors)} ${B8(t)}`;let r=V==="done",a=["added","changed","unchanged"].map(s=>[i(r?`sheets.${s}`:`sheets.will_be_${s}`),i("common.count",{count:t[s]})]),M=r?N1(i(`sheets.show_${this.kind}`),n1(this.kind),{kind:"primary"}):W(i("sheets.import"),()=>s9(this.kind,H,!1),{kind:"primary"});return p`${Y(i(r?"sheets.done":"sheets.preview"),r?"good":"plain")}
      ${H.isRenewed&&!r?Y(i("sheets.renewed"),"warning"):h}
      <div class="figures">${f5(a)}</div>
      ${P8(t.notes)} ${B8(t)}
      <div class="actions">${M}</div>`}async chosen({target:H}){let[V]=H.files??[];if(!V)return;let t={file:V,stage:"checking"};$7[this.kind]=t,await s9(this.kind,t,!0),H.value=""}};E([a2()],W0.prototype,"kind",2),W0=E([d1("fieldlink-import")],W0);async function s9(e,C,H){let V=t=>{Object.assign(C,t);for(let L of n9)L.requestUpdate()};V({stage:H?"checking":"importing",failure:void 0});try{let t={kind:e,file:await rV(C),dry_run:H,previewed:C.outcome?.digest},L=await b.change("sheets/import",t);V({stage:H?"checked":"done",outcome:L})}catch(t){let L=M1.of(t);C.isRenewed=L.code==="sheet_preview_outdated",C.isRenewed?await s9(e,C,!0):V({stage:"checked",failure:L})}}async function rV(e){try{e.file=new File([await e.file.arrayBuffer()],e.file.name);let C=new FormData;return C.append("file",e.file,"sheet"),(await(await b.hass.fetchWithAuth("/api/file_upload",{method:"POST",body:C})).json()).file_id.toString()}catch{throw new M1(i("sheets.upload_failed"))}}function P8({count:e,first:C,url:H}){if(!e)return h;let V=()=>D5(H??""),t=C.some(({row:L})=>L);return p`${z1({label:i("sheets.remarks"),rows:C,columns:[t&&{label:i("sheets.row"),cell:({row:L})=>L},t&&{label:i("sheets.column"),cell:({row:L,column:r})=>L&&r},{label:i("sheets.message"),cell:({message:L})=>L,look:"wide"}]})}
  ${H?W(i("sheets.all_remarks",{count:e}),V,{icon:N2}):h}`}function B8({ignored_columns:e,ignored_sheets:C,has_other_table:H}){return[e.length&&i("sheets.ignored_columns",{names:e.join(", ")}),C.length&&i("sheets.ignored_sheets",{names:C.join(", ")}),H&&i("sheets.other_table")].map(t=>t?p`<p class="muted">${t}</p>`:h)}function U0(e,C,H){return O2(e,async()=>{let V=await b.read(C,{kind:H});await O1({title:e,body:()=>p`<div class="actions">${d9(V)}</div>`})})}function d9(e){return p`${W(i("sheets.xlsx"),()=>D5(e.xlsx_url),{icon:N2})}
  ${W(i("sheets.csv"),()=>D5(e.csv_url),{icon:N2})}`}var R8=2e3,iV=50,oV=15e5,U5=class extends s1{constructor(){super(...arguments);this.line=L1("id");this.frames=[];this.page=0;this.seen=0;this.skipped=0;this.lastAt=0;this.lastOfKind=new Map;this.lines=new i1(this,"lines/list")}get present(){return this.lines.value?.find(({name:H})=>H===this.line)}connectedCallback(){super.connectedCallback(),this.stopListening=b.listen(H=>H==="status"&&this.watch()),this.watch()}disconnectedCallback(){super.disconnectedCallback(),this.stopListening?.(),this.stopWatching?.()}render(){let H=this.lines.value&&!this.present,V=this.deviceNames(),t=[...V].map(([m,u])=>({id:m,name:u})),L=(this.paused??this.frames).filter(F8(V)),[r,a]=this.paused?[i("frames.resume"),U6]:[i("frames.pause"),N6],M=()=>O2(i("common.download"),()=>aV(L,V)),s=p`
      ${W(i("common.download"),M,{icon:N2,disabled:!L.length})}
      ${W(r,()=>this.togglePause(),{icon:a,kind:"primary"})}`,A=[i("frames.seen",{count:this.seen}),this.skipped&&i("frames.skipped",{count:this.skipped}),this.paused&&i("frames.paused")];return p`${$1(this.line,s,W2("lines"))}
      <div class="card frames">
        <div class="filters">
          ${M2("text",i("frames.filter"),{hint:i("frames.filter_hint")})}
          ${t.length>1?g2("device",i("lines.device"),i("common.all"),t):h}
          ${Y3("changes",i("frames.hide_repeats"))}
        </div>
        ${H?Y(i("frames.no_line")):h}
        ${this.failure?Y(this.failure.message):h}
        <p class="muted">${A.filter(Boolean).join(" · ")}</p>
        ${this.list(L,V)}
      </div>`}list(H,V){if(!H.length){let r=this.present?.kind==="listener",a=i(r?"frames.none_from_loggers":"frames.none_advice");return this.seen?W1(y0,i("common.nothing_found")):W1(y0,i("frames.none"),a)}let[t,L]=N5(H,iV,this.page,r=>{this.paused??=this.frames,this.page=r});return p`${z1({label:i("frames.title"),rows:t,columns:[{label:i("log.time"),cell:({at:r})=>Z1(r,"precise"),look:"brief"},{label:i("frames.message"),cell:({name:r,what:a})=>p`${r}<small>${a}</small>`,look:"lead"},V.size>0&&{label:i("lines.device"),cell:({address:r})=>V.get(r)??r,look:"wide"},{label:i("frames.content"),cell:({meaning:r,hex:a})=>p`${r}<small class="code">${a}</small>`,look:"wide"}]})}
    ${L}`}togglePause(){this.paused=this.paused?void 0:this.frames,this.page=0}watch(){if(this.stopWatching?.(),!b.isLive)return;this.failure=void 0;let H=!0;this.stopWatching=b.subscribe("lines/frames",{line:this.line},({frames:V,skipped:t})=>{this.add(H?V.filter(([L])=>L>this.lastAt):V,t),H=!1},V=>{this.failure=V})}add(H,V){let t=H.map(([M,s,A,m,u,x])=>{let g=`${s} ${A} ${m}`,k=this.lastOfKind.get(g)===u+x;return this.lastOfKind.set(g,u+x),{at:M,address:s,what:A,name:m,meaning:u,hex:x,isRepeat:k}});this.lastAt=t.at(-1)?.at??this.lastAt,this.seen+=H.length+V,this.skipped+=V;let L=[...t.reverse(),...this.frames],r=F8(this.deviceNames()),a=R8;this.frames=L.filter((M,s)=>r(M)&&a-- >0||s<R8)}deviceNames(){let H=this.present?.devices??[];return new Map(H.filter(V=>V.address).map(({address:V,name:t})=>[V,t]))}};E([_1()],U5.prototype,"frames",2),E([_1()],U5.prototype,"paused",2),E([_1()],U5.prototype,"page",2),E([_1()],U5.prototype,"failure",2),U5=E([d1("fieldlink-frames")],U5);function F8(e){let{text:C,device:H,changes:V}=C5("text","device","changes"),t=e9(C),L=(...r)=>t.every(a=>T7(r.join(" ")).includes(a));return({address:r,what:a,name:M,meaning:s,hex:A,isRepeat:m})=>!(V&&m)&&(!H||r===H)&&L(e.get(r)??r,a,M,s,A)}async function aV(e,C){let H=oV,V=e.map(t=>[t.at,C.get(t.address)??t.address,t.what,t.name,t.meaning,t.hex]).filter(t=>(H-=t.join().length,H>0));D5(await b.read("lines/frames_file",{frames:V.reverse()}))}var l9={silent:"bad",poor:"warning",waiting:"plain",good:"good"},MV=["good","damaged","late","missing"],nV=20,sV=e=>e.condition!=="good"||e.is_battery_low,G0=class extends s1{constructor(){super(...arguments);this.pages=new Map;this.lines=new i1(this,"lines/list",{topics:["entries"],every:2,rest:1})}render(){return p`${$1(i("pages.lines"))} ${b1(this.lines,H=>this.all(H))}`}all(H){if(!H.length){let A=N1(i("common.open_settings"),G2,{kind:"primary"});return W1(w0,i("lines.none"),i("lines.none_advice"),A)}let{text:V,faults:t}=C5("text","faults"),L=H.flatMap(A=>A.devices.map(m=>({line:A,device:m}))),r=P7(L,V,({line:A,device:m})=>[m.name,m.address,A.name]),a=new Set(r.map(({device:A})=>A)),M=({devices:A})=>A.filter(m=>a.has(m)&&(!t||sV(m))),s=H.filter(A=>M(A).length);return p`<div class="filters">
        ${M2("text",i("common.search"),{hint:i("lines.search_hint")})}
        ${Y3("faults",i("lines.faults_only"))}
      </div>
      ${A2(s,({name:A})=>A,A=>this.line(A,M(A)))}
      ${s.length?h:W1(w0,i("common.nothing_found"))}`}line({name:H,kind:V,devices:t},L){let[r,a]=N5(L,nV,this.pages.get(H)??0,A=>{this.pages=new Map(this.pages).set(H,A)}),M=Object.keys(l9).map(A=>{let m=t.filter(u=>u.condition===A).length;return m?G1(`${i(`lines.${A}`)}: ${m}`,l9[A]):h}),s={icon:y0,of:H};return p`<section class="card" aria-label=${H}>
      <div class="heading">
        <h2>${H}<small>${i(`lines.${V}`)}</small></h2>
        <div class="actions">
          ${M} ${N1(i("frames.watch"),n1("lines/frames",{id:H}),s)}
        </div>
      </div>
      ${z1({label:H,rows:r,key:A=>A.device_id??A.name,columns:[{label:i("lines.device"),cell:dV,look:"lead"},{label:i("lines.condition"),cell:lV,look:"wide"},{label:i("lines.address"),cell:({address:A})=>A},t.some(({heard_at:A})=>A)&&{label:i("meters.last_contact"),cell:mV},t.some(({replies:A})=>A)&&{label:i("lines.replies"),cell:AV}]})}
      ${a}
    </section>`}};E([_1()],G0.prototype,"pages",2),G0=E([d1("fieldlink-lines")],G0);function dV({name:e,device_id:C}){return p`<a href=${C?j3(C):G2}>${e}</a>`}function lV({condition:e,cause:C,is_battery_low:H}){return p`<span class="dot ${l9[e]}">${i(`lines.${e}`)}</span>
    ${H?G1(i("lines.battery_low"),"warning"):h}<small>${C??(e==="waiting"?i("lines.waiting_detail"):"")}</small>`}function mV({heard_at:e}){return e&&p`<span title=${Z1(e)}>${I5(e)}</span>`}function AV({replies:e,condition:C}){return(C==="silent"?[]:MV.filter(V=>e?.[V])).map(V=>i(`lines.replies_${V}`,{count:e?.[V]??0})).join(", ")}var pV="uplot",cV="u-hz",uV="u-vt",vV="u-title",hV="u-wrap",xV="u-under",ZV="u-over",gV="u-axis",l3="u-off",fV="u-select",SV="u-cursor-x",_V="u-cursor-y",wV="u-cursor-pt",yV="u-legend",kV="u-live",bV="u-inline",OV="u-series",TV="u-marker",D8="u-label",PV="u-value",Q0="width",j0="height";var E8="bottom",t0="left",m9="right",O9="#000",I8=O9+"0",A9="mousemove",$8="mousedown",p9="mouseup",N8="mouseenter",W8="mouseleave",U8="dblclick",BV="resize",RV="scroll",G8="change",z7="dppxchange",T9="--",n0=typeof window<"u",x9=n0?document:null,r0=n0?window:null,FV=n0?navigator:null,c1,N7;function Z9(){let e=devicePixelRatio;c1!=e&&(c1=e,N7&&f9(G8,N7,Z9),N7=matchMedia(`(min-resolution: ${c1-.001}dppx) and (max-resolution: ${c1+.001}dppx)`),m3(G8,N7,Z9),r0.dispatchEvent(new CustomEvent(z7)))}function T2(e,C){if(C!=null){let H=e.classList;!H.contains(C)&&H.add(C)}}function g9(e,C){let H=e.classList;H.contains(C)&&H.remove(C)}function T1(e,C,H){e.style[C]=H+"px"}function V5(e,C,H,V){let t=x9.createElement(e);return C!=null&&T2(t,C),H?.insertBefore(t,V),t}function Q2(e,C){return V5("div",e,C)}var z8=new WeakMap;function A5(e,C,H,V,t){let L="translate("+C+"px,"+H+"px)",r=z8.get(e);L!=r&&(e.style.transform=L,z8.set(e,L),C<0||H<0||C>V||H>t?T2(e,l3):g9(e,l3))}var Q8=new WeakMap;function j8(e,C,H){let V=C+H,t=Q8.get(e);V!=t&&(Q8.set(e,V),e.style.background=C,e.style.borderColor=H)}var K8=new WeakMap;function q8(e,C,H,V){let t=C+""+H,L=K8.get(e);t!=L&&(K8.set(e,t),e.style.height=H+"px",e.style.width=C+"px",e.style.marginLeft=V?-C/2+"px":0,e.style.marginTop=V?-H/2+"px":0)}var P9={passive:!0},DV={...P9,capture:!0};function m3(e,C,H,V){C.addEventListener(e,H,V?DV:P9)}function f9(e,C,H,V){C.removeEventListener(e,H,P9)}n0&&Z9();function t5(e,C,H,V){let t;H=H||0,V=V||C.length-1;let L=V<=2147483647;for(;V-H>1;)t=L?H+V>>1:P2((H+V)/2),C[t]<e?H=t:V=t;return e-C[H]<=C[V]-e?H:V}function ge(e){return(H,V,t)=>{let L=-1,r=-1;for(let a=V;a<=t;a++)if(e(H[a])){L=a;break}for(let a=t;a>=V;a--)if(e(H[a])){r=a;break}return[L,r]}}var fe=e=>e!=null,Se=e=>e!=null&&e>0,K7=ge(fe),EV=ge(Se);function IV(e,C,H,V=0,t=!1){let L=t?EV:K7,r=t?Se:fe;[C,H]=L(e,C,H);let a=e[C],M=e[C];if(C>-1)if(V==1)a=e[C],M=e[H];else if(V==-1)a=e[H],M=e[C];else for(let s=C;s<=H;s++){let A=e[s];r(A)&&(A<a?a=A:A>M&&(M=A))}return[a??g1,M??-g1]}function q7(e,C,H,V){let t=J8(e),L=J8(C);e==C&&(t==-1?(e*=H,C/=H):(e/=H,C*=H));let r=H==10?_5:_e,a=t==1?P2:j2,M=L==1?j2:P2,s=a(r(X1(e))),A=M(r(X1(C))),m=i0(H,s),u=i0(H,A);return H==10&&(s<0&&(m=f1(m,-s)),A<0&&(u=f1(u,-A))),V||H==2?(e=m*t,C=u*L):(e=be(e,m),C=X7(C,u)),[e,C]}function B9(e,C,H,V){let t=q7(e,C,H,V);return e==0&&(t[0]=0),C==0&&(t[1]=0),t}var R9=.1,X8={mode:3,pad:R9},q0={pad:0,soft:null,mode:0},$V={min:q0,max:q0};function Q7(e,C,H,V){return Y7(H)?Y8(e,C,H):(q0.pad=H,q0.soft=V?0:null,q0.mode=V?3:0,Y8(e,C,$V))}function A1(e,C){return e??C}function NV(e,C,H){for(C=A1(C,0),H=A1(H,e.length-1);C<=H;){if(e[C]!=null)return!0;C++}return!1}function Y8(e,C,H){let V=H.min,t=H.max,L=A1(V.pad,0),r=A1(t.pad,0),a=A1(V.hard,-g1),M=A1(t.hard,g1),s=A1(V.soft,g1),A=A1(t.soft,-g1),m=A1(V.mode,0),u=A1(t.mode,0),x=C-e,g=_5(x),k=v2(X1(e),X1(C)),D=_5(k),R=X1(D-g);(x<1e-24||R>10)&&(x=0,(e==0||C==0)&&(x=1e-24,m==2&&s!=g1&&(L=0),u==2&&A!=-g1&&(r=0)));let _=x||k||1e3,z=_5(_),w=i0(10,P2(z)),C1=_*(x==0?e==0?.1:1:L),F=f1(be(e-C1,w/10),24),H1=e>=s&&(m==1||m==3&&F<=s||m==2&&F>=s)?s:g1,X=v2(a,F<H1&&e>=H1?H1:L5(H1,F)),r1=_*(x==0?C==0?.1:1:r),q=f1(X7(C+r1,w/10),24),y=C<=A&&(u==1||u==3&&q>=A||u==2&&q<=A)?A:-g1,e1=L5(M,q>y&&C<=y?y:v2(y,q));return X==e1&&X==0&&(e1=100),[X,e1]}var WV=new Intl.NumberFormat(n0?FV.language:"en-US"),F9=e=>WV.format(e),B2=Math,G7=B2.PI,X1=B2.abs,P2=B2.floor,q1=B2.round,j2=B2.ceil,L5=B2.min,v2=B2.max,i0=B2.pow,J8=B2.sign,_5=B2.log10,_e=B2.log2,UV=(e,C=1)=>B2.sinh(e)*C,c9=(e,C=1)=>B2.asinh(e/C),g1=1/0;function ee(e){return(_5((e^e>>31)-(e>>31))|0)+1}function S9(e,C,H){return L5(v2(e,C),H)}function we(e){return typeof e=="function"}function o1(e){return we(e)?e:()=>e}var GV=()=>{},ye=e=>e,ke=(e,C)=>C,zV=e=>null,Ce=e=>!0,He=(e,C)=>e==C,QV=/\.\d*?(?=9{6,}|0{6,})/gm,A3=e=>{if(Te(e)||z5.has(e))return e;let C=`${e}`,H=C.match(QV);if(H==null)return e;let V=H[0].length-1;if(C.indexOf("e-")!=-1){let[t,L]=C.split("e");return+`${A3(t)}e${L}`}return f1(e,V)};function s3(e,C){return A3(f1(A3(e/C))*C)}function X7(e,C){return A3(j2(A3(e/C))*C)}function be(e,C){return A3(P2(A3(e/C))*C)}function f1(e,C=0){if(Te(e))return e;let H=10**C,V=e*H*(1+Number.EPSILON);return q1(V)/H}var z5=new Map;function Oe(e){return((""+e).split(".")[1]||"").length}function Y0(e,C,H,V){let t=[],L=V.map(Oe);for(let r=C;r<H;r++){let a=X1(r),M=f1(i0(e,r),a);for(let s=0;s<V.length;s++){let A=e==10?+`${V[s]}e${r}`:V[s]*M,m=(r>=0?0:a)+(r>=L[s]?0:L[s]),u=e==10?A:f1(A,m);t.push(u),z5.set(u,m)}}return t}var X0={},D9=[],o0=[null,null],G5=Array.isArray,Te=Number.isInteger,jV=e=>e===void 0;function Ve(e){return typeof e=="string"}function Y7(e){let C=!1;if(e!=null){let H=e.constructor;C=H==null||H==Object}return C}function KV(e){return e!=null&&typeof e=="object"}var qV=Object.getPrototypeOf(Uint8Array),Pe="__proto__";function a0(e,C=Y7){let H;if(G5(e)){let V=e.find(t=>t!=null);if(G5(V)||C(V)){H=Array(e.length);for(let t=0;t<e.length;t++)H[t]=a0(e[t],C)}else H=e.slice()}else if(e instanceof qV)H=e.slice();else if(C(e)){H={};for(let V in e)V!=Pe&&(H[V]=a0(e[V],C))}else H=e;return H}function Q1(e){let C=arguments;for(let H=1;H<C.length;H++){let V=C[H];for(let t in V)t!=Pe&&(Y7(e[t])?Q1(e[t],a0(V[t])):e[t]=a0(V[t]))}return e}var XV=0,YV=1,JV=2;function et(e,C,H){for(let V=0,t,L=-1;V<C.length;V++){let r=C[V];if(r>L){for(t=r-1;t>=0&&e[t]==null;)e[t--]=null;for(t=r+1;t<H&&e[t]==null;)e[L=t++]=null}}}function Ct(e,C){if(tt(e)){let r=e[0].slice();for(let a=1;a<e.length;a++)r.push(...e[a].slice(1));return Lt(r[0])||(r=Vt(r)),r}let H=new Set;for(let r=0;r<e.length;r++){let M=e[r][0],s=M.length;for(let A=0;A<s;A++)H.add(M[A])}let V=[Array.from(H).sort((r,a)=>r-a)],t=V[0].length,L=new Map;for(let r=0;r<t;r++)L.set(V[0][r],r);for(let r=0;r<e.length;r++){let a=e[r],M=a[0];for(let s=1;s<a.length;s++){let A=a[s],m=Array(t).fill(void 0),u=C?C[r][s]:YV,x=[];for(let g=0;g<A.length;g++){let k=A[g],D=L.get(M[g]);k===null?u!=XV&&(m[D]=k,u==JV&&x.push(D)):m[D]=k}et(m,x,t),V.push(m)}}return V}var Ht=typeof queueMicrotask>"u"?e=>Promise.resolve().then(e):queueMicrotask;function Vt(e){let C=e[0],H=C.length,V=Array(H);for(let L=0;L<V.length;L++)V[L]=L;V.sort((L,r)=>C[L]-C[r]);let t=[];for(let L=0;L<e.length;L++){let r=e[L],a=Array(H);for(let M=0;M<H;M++)a[M]=r[V[M]];t.push(a)}return t}function tt(e){let C=e[0][0],H=C.length;for(let V=1;V<e.length;V++){let t=e[V][0];if(t.length!=H)return!1;if(t!=C){for(let L=0;L<H;L++)if(t[L]!=C[L])return!1}}return!0}function Lt(e,C=100){let H=e.length;if(H<=1)return!0;let V=0,t=H-1;for(;V<=t&&e[V]==null;)V++;for(;t>=V&&e[t]==null;)t--;if(t<=V)return!0;let L=v2(1,P2((t-V+1)/C));for(let r=e[V],a=V+L;a<=t;a+=L){let M=e[a];if(M!=null){if(M<=r)return!1;r=M}}return!0}var Be=["January","February","March","April","May","June","July","August","September","October","November","December"],Re=["Sunday","Monday","Tuesday","Wednesday","Thursday","Friday","Saturday"];function Fe(e){return e.slice(0,3)}var rt=Re.map(Fe),it=Be.map(Fe),ot={MMMM:Be,MMM:it,WWWW:Re,WWW:rt};function z0(e){return(e<10?"0":"")+e}function at(e){return(e<10?"00":e<100?"0":"")+e}var Mt={YYYY:e=>e.getFullYear(),YY:e=>(e.getFullYear()+"").slice(2),MMMM:(e,C)=>C.MMMM[e.getMonth()],MMM:(e,C)=>C.MMM[e.getMonth()],MM:e=>z0(e.getMonth()+1),M:e=>e.getMonth()+1,DD:e=>z0(e.getDate()),D:e=>e.getDate(),WWWW:(e,C)=>C.WWWW[e.getDay()],WWW:(e,C)=>C.WWW[e.getDay()],HH:e=>z0(e.getHours()),H:e=>e.getHours(),h:e=>{let C=e.getHours();return C==0?12:C>12?C-12:C},AA:e=>e.getHours()>=12?"PM":"AM",aa:e=>e.getHours()>=12?"pm":"am",a:e=>e.getHours()>=12?"p":"a",mm:e=>z0(e.getMinutes()),m:e=>e.getMinutes(),ss:e=>z0(e.getSeconds()),s:e=>e.getSeconds(),fff:e=>at(e.getMilliseconds())};function E9(e,C){C=C||ot;let H=[],V=/\{([a-z]+)\}|[^{]+/gi,t;for(;t=V.exec(e);)H.push(t[0][0]=="{"?Mt[t[1]]:t[0]);return L=>{let r="";for(let a=0;a<H.length;a++)r+=typeof H[a]=="string"?H[a]:H[a](L,C);return r}}var nt=new Intl.DateTimeFormat().resolvedOptions().timeZone;function st(e,C){let H;return C=="UTC"||C=="Etc/UTC"?H=new Date(+e+e.getTimezoneOffset()*6e4):C==nt?H=e:(H=new Date(e.toLocaleString("en-US",{timeZone:C})),H.setMilliseconds(e.getMilliseconds())),H}var De=e=>e%1==0,j7=[1,2,2.5,5],dt=Y0(10,-32,0,j7),Ee=Y0(10,0,32,j7),lt=Ee.filter(De),d3=dt.concat(Ee),I9=`
`,Ie="{YYYY}",te=I9+Ie,$e="{M}/{D}",K0=I9+$e,W7=K0+"/{YY}",Ne="{aa}",mt="{h}:{mm}",L0=mt+Ne,Le=I9+L0,re=":{ss}",v1=null;function We(e){let C=e*1e3,H=C*60,V=H*60,t=V*24,L=t*30,r=t*365,M=(e==1?Y0(10,0,3,j7).filter(De):Y0(10,-3,0,j7)).concat([C,C*5,C*10,C*15,C*30,H,H*5,H*10,H*15,H*30,V,V*2,V*3,V*4,V*6,V*8,V*12,t,t*2,t*3,t*4,t*5,t*6,t*7,t*8,t*9,t*10,t*15,L,L*2,L*3,L*4,L*6,r,r*2,r*5,r*10,r*25,r*50,r*100]),s=[[r,Ie,v1,v1,v1,v1,v1,v1,1],[t*28,"{MMM}",te,v1,v1,v1,v1,v1,1],[t,$e,te,v1,v1,v1,v1,v1,1],[V,"{h}"+Ne,W7,v1,K0,v1,v1,v1,1],[H,L0,W7,v1,K0,v1,v1,v1,1],[C,re,W7+" "+L0,v1,K0+" "+L0,v1,Le,v1,1],[e,re+".{fff}",W7+" "+L0,v1,K0+" "+L0,v1,Le,v1,1]];function A(m){return(u,x,g,k,D,R)=>{let _=[],z=D>=r,w=D>=L&&D<r,C1=m(g),F=f1(C1*e,3),H1=u9(C1.getFullYear(),z?0:C1.getMonth(),w||z?1:C1.getDate()),X=f1(H1*e,3);if(w||z){let r1=w?D/L:0,q=z?D/r:0,y=F==X?F:f1(u9(H1.getFullYear()+q,H1.getMonth()+r1,1)*e,3),e1=new Date(q1(y/e)),I=e1.getFullYear(),j=e1.getMonth();for(let G=0;y<=k;G++){let a1=u9(I+q*G,j+r1*G,1),U=a1-m(f1(a1*e,3));y=f1((+a1+U)*e,3),y<=k&&_.push(y)}}else{let r1=D>=t?t:D,q=P2(g)-P2(F),y=X+q+X7(F-X,r1);_.push(y);let e1=m(y),I=e1.getHours()+e1.getMinutes()/H+e1.getSeconds()/V,j=D/V,G=u.axes[x]._space,a1=R/G;for(;y=f1(y+D,e==1?0:3),!(y>k);)if(j>1){let U=P2(f1(I+j,6))%24,l1=m(y).getHours()-U;l1>1&&(l1=-1),y-=l1*V,I=(I+j)%24;let h1=_[_.length-1];f1((y-h1)/D,3)*a1>=.7&&_.push(y)}else _.push(y)}return _}}return[M,s,A]}var[At,pt,ct]=We(1),[ut,vt,ht]=We(.001);Y0(2,-53,53,[1]);function ie(e,C){return e.map(H=>H.map((V,t)=>t==0||t==8||V==null?V:C(t==1||H[8]==0?V:H[1]+V)))}function oe(e,C){return(H,V,t,L,r)=>{let a=C.find(g=>r>=g[0])||C[C.length-1],M,s,A,m,u,x;return V.map(g=>{let k=e(g),D=k.getFullYear(),R=k.getMonth(),_=k.getDate(),z=k.getHours(),w=k.getMinutes(),C1=k.getSeconds(),F=D!=M&&a[2]||R!=s&&a[3]||_!=A&&a[4]||z!=m&&a[5]||w!=u&&a[6]||C1!=x&&a[7]||a[1];return M=D,s=R,A=_,m=z,u=w,x=C1,F(k)})}}function xt(e,C){let H=E9(C);return(V,t,L,r,a)=>t.map(M=>H(e(M)))}function u9(e,C,H){return new Date(e,C,H)}function ae(e,C){return C(e)}var Zt="{YYYY}-{MM}-{DD} {h}:{mm}{aa}";function Me(e,C){return(H,V,t,L)=>L==null?T9:C(e(V))}function gt(e,C){let H=e.series[C];return H.width?H.stroke(e,C):H.points.width?H.points.stroke(e,C):null}function ft(e,C){return e.series[C].fill(e,C)}var St={show:!0,live:!0,isolate:!1,mount:GV,markers:{show:!0,width:2,stroke:gt,fill:ft,dash:"solid"},idx:null,idxs:null,values:[]};function _t(e,C){let H=e.cursor.points,V=Q2(),t=H.size(e,C);T1(V,Q0,t),T1(V,j0,t);let L=t/-2;T1(V,"marginLeft",L),T1(V,"marginTop",L);let r=H.width(e,C,t);return r&&T1(V,"borderWidth",r),V}function wt(e,C){let H=e.series[C].points;return H._fill||H._stroke}function yt(e,C){let H=e.series[C].points;return H._stroke||H._fill}function kt(e,C){return e.series[C].points.size}var v9=[0,0];function bt(e,C,H){return v9[0]=C,v9[1]=H,v9}function U7(e,C,H,V=!0){return t=>{t.button==0&&(!V||t.target==C)&&H(t)}}function h9(e,C,H,V=!0){return t=>{(!V||t.target==C)&&H(t)}}var Ot={show:!0,x:!0,y:!0,lock:!1,move:bt,points:{one:!1,show:_t,size:kt,width:0,stroke:yt,fill:wt},bind:{mousedown:U7,mouseup:U7,click:U7,dblclick:U7,mousemove:h9,mouseleave:h9,mouseenter:h9},drag:{setScale:!0,x:!0,y:!1,dist:0,uni:null,click:(e,C)=>{C.stopPropagation(),C.stopImmediatePropagation()},_x:!1,_y:!1},focus:{dist:(e,C,H,V,t)=>V-t,prox:-1,bias:0},hover:{skip:[void 0],prox:null,bias:0},left:-10,top:-10,idx:null,dataIdx:null,idxs:null,event:null},Ue={show:!0,stroke:"rgba(0,0,0,0.07)",width:2},$9=Q1({},Ue,{filter:ke}),Ge=Q1({},$9,{size:10}),ze=Q1({},Ue,{show:!1}),N9='12px system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, "Noto Sans", sans-serif, "Apple Color Emoji", "Segoe UI Emoji", "Segoe UI Symbol", "Noto Color Emoji"',Qe="bold "+N9,je=1.5,ne={show:!0,scale:"x",stroke:O9,space:50,gap:5,alignTo:1,size:50,labelGap:0,labelSize:30,labelFont:Qe,side:2,grid:$9,ticks:Ge,border:ze,font:N9,lineGap:je,rotate:0},Tt="Value",Pt="Time",se={show:!0,scale:"x",auto:!1,sorted:1,min:g1,max:-g1,idxs:[]};function Bt(e,C,H,V,t){return C.map(L=>L==null?"":F9(L))}function Rt(e,C,H,V,t,L,r){let a=[],M=z5.get(t)||0;H=r?H:f1(X7(H,t),M);for(let s=H;s<=V;s=f1(s+t,M))a.push(Object.is(s,-0)?0:s);return a}function _9(e,C,H,V,t,L,r){let a=[],M=e.scales[e.axes[C].scale].log,s=M==10?_5:_e,A=P2(s(H));t=i0(M,A),M==10&&(t=d3[t5(t,d3)]);let m=H,u=t*M;M==10&&(u=d3[t5(u,d3)]);do a.push(m),m=m+t,M==10&&!z5.has(m)&&(m=f1(m,z5.get(t))),m>=u&&(t=m,u=t*M,M==10&&(u=d3[t5(u,d3)]));while(m<=V);return a}function Ft(e,C,H,V,t,L,r){let M=e.scales[e.axes[C].scale].asinh,s=V>M?_9(e,C,v2(M,H),V,t):[M],A=V>=0&&H<=0?[0]:[];return(H<-M?_9(e,C,v2(M,-V),-H,t):[M]).reverse().map(u=>-u).concat(A,s)}var Ke=/./,Dt=/[12357]/,Et=/[125]/,de=/1/,w9=(e,C,H,V)=>e.map((t,L)=>C==4&&t==0||L%V==0&&H.test(t.toExponential()[t<0?1:0])?t:null);function It(e,C,H,V,t){let L=e.axes[H],r=L.scale,a=e.scales[r],M=e.valToPos,s=L._space,A=M(10,r),m=M(9,r)-A>=s?Ke:M(7,r)-A>=s?Dt:M(5,r)-A>=s?Et:de;if(m==de){let u=X1(M(1,r)-A);if(u<s)return w9(C.slice().reverse(),a.distr,m,j2(s/u)).reverse()}return w9(C,a.distr,m,1)}function $t(e,C,H,V,t){let L=e.axes[H],r=L.scale,a=L._space,M=e.valToPos,s=X1(M(1,r)-M(2,r));return s<a?w9(C.slice().reverse(),3,Ke,j2(a/s)).reverse():C}function Nt(e,C,H,V){return V==null?T9:C==null?"":F9(C)}var le={show:!0,scale:"y",stroke:O9,space:30,gap:5,alignTo:1,size:50,labelGap:0,labelSize:30,labelFont:Qe,side:3,grid:$9,ticks:Ge,border:ze,font:N9,lineGap:je,rotate:0};function Wt(e,C){let H=3+(e||1)*2;return f1(H*C,3)}function Ut(e,C){let{scale:H,idxs:V}=e.series[0],t=e._data[0],L=e.valToPos(t[V[0]],H,!0),r=e.valToPos(t[V[1]],H,!0),a=X1(r-L),M=e.series[C],s=a/(M.points.space*c1);return V[1]-V[0]<=s}var me={scale:null,auto:!0,sorted:0,min:g1,max:-g1},qe=(e,C,H,V,t)=>t,Ae={show:!0,auto:!0,sorted:0,gaps:qe,alpha:1,facets:[Q1({},me,{scale:"x"}),Q1({},me,{scale:"y"})]},pe={scale:"y",auto:!0,sorted:0,show:!0,spanGaps:!1,gaps:qe,alpha:1,points:{show:Ut,filter:null},values:null,min:g1,max:-g1,idxs:[],path:null,clip:null};function Gt(e,C,H,V,t){return H/10}var Xe={time:!0,auto:!0,distr:1,log:10,asinh:1,min:null,max:null,dir:1,ori:0},zt=Q1({},Xe,{time:!1,ori:1}),ce={};function Ye(e,C){let H=ce[e];return H||(H={key:e,plots:[],sub(V){H.plots.push(V)},unsub(V){H.plots=H.plots.filter(t=>t!=V)},pub(V,t,L,r,a,M,s){for(let A=0;A<H.plots.length;A++)H.plots[A]!=t&&H.plots[A].pub(V,t,L,r,a,M,s)}},e!=null&&(ce[e]=H)),H}var M0=1,y9=2;function p3(e,C,H){let V=e.mode,t=e.series[C],L=V==2?e._data[C]:e._data,r=e.scales,a=e.bbox,M=L[0],s=V==2?L[1]:L[C],A=V==2?r[t.facets[0].scale]:r[e.series[0].scale],m=V==2?r[t.facets[1].scale]:r[t.scale],u=a.left,x=a.top,g=a.width,k=a.height,D=e.valToPosH,R=e.valToPosV;return A.ori==0?H(t,M,s,A,m,D,R,u,x,g,k,e4,s0,H4,eC,HC):H(t,M,s,A,m,R,D,x,u,k,g,C4,d0,G9,CC,VC)}function W9(e,C){let H=0,V=0,t=A1(e.bands,D9);for(let L=0;L<t.length;L++){let r=t[L];r.series[0]==C?H=r.dir:r.series[1]==C&&(r.dir==1?V|=1:V|=2)}return[H,V==1?-1:V==2?1:V==3?2:0]}function Qt(e,C,H,V,t){let L=e.mode,r=e.series[C],a=L==2?r.facets[1].scale:r.scale,M=e.scales[a];return t==-1?M.min:t==1?M.max:M.distr==3?M.dir==1?M.min:M.max:0}function w5(e,C,H,V,t,L){return p3(e,C,(r,a,M,s,A,m,u,x,g,k,D)=>{let R=r.pxRound,_=s.dir*(s.ori==0?1:-1),z=s.ori==0?s0:d0,w,C1;_==1?(w=H,C1=V):(w=V,C1=H);let F=R(m(a[w],s,k,x)),H1=R(u(M[w],A,D,g)),X=R(m(a[C1],s,k,x)),r1=R(u(L==1?A.max:A.min,A,D,g)),q=new Path2D(t);return z(q,X,r1),z(q,F,r1),z(q,F,H1),q})}function J7(e,C,H,V,t,L){let r=null;if(e.length>0){r=new Path2D;let a=C==0?H4:G9,M=H;for(let m=0;m<e.length;m++){let u=e[m];if(u[1]>u[0]){let x=u[0]-M;x>0&&a(r,M,V,x,V+L),M=u[1]}}let s=H+t-M,A=10;s>0&&a(r,M,V-A/2,s,V+L+A)}return r}function jt(e,C,H){let V=e[e.length-1];V&&V[0]==C?V[1]=H:e.push([C,H])}function U9(e,C,H,V,t,L,r){let a=[],M=e.length;for(let s=t==1?H:V;s>=H&&s<=V;s+=t)if(C[s]===null){let m=s,u=s;if(t==1)for(;++s<=V&&C[s]===null;)u=s;else for(;--s>=H&&C[s]===null;)u=s;let x=L(e[m]),g=u==m?x:L(e[u]),k=m-t;x=r<=0&&k>=0&&k<M?L(e[k]):x;let R=u+t;g=r>=0&&R>=0&&R<M?L(e[R]):g,g>=x&&a.push([x,g])}return a}function ue(e){return e==0?ye:e==1?q1:C=>s3(C,e)}function Je(e){let C=e==0?e4:C4,H=e==0?(t,L,r,a,M,s)=>{t.arcTo(L,r,a,M,s)}:(t,L,r,a,M,s)=>{t.arcTo(r,L,M,a,s)},V=e==0?(t,L,r,a,M)=>{t.rect(L,r,a,M)}:(t,L,r,a,M)=>{t.rect(r,L,M,a)};return(t,L,r,a,M,s=0,A=0)=>{s==0&&A==0?V(t,L,r,a,M):(s=L5(s,a/2,M/2),A=L5(A,a/2,M/2),C(t,L+s,r),H(t,L+a,r,L+a,r+M,s),H(t,L+a,r+M,L,r+M,A),H(t,L,r+M,L,r,A),H(t,L,r,L+a,r,s),t.closePath())}}var e4=(e,C,H)=>{e.moveTo(C,H)},C4=(e,C,H)=>{e.moveTo(H,C)},s0=(e,C,H)=>{e.lineTo(C,H)},d0=(e,C,H)=>{e.lineTo(H,C)},H4=Je(0),G9=Je(1),eC=(e,C,H,V,t,L)=>{e.arc(C,H,V,t,L)},CC=(e,C,H,V,t,L)=>{e.arc(H,C,V,t,L)},HC=(e,C,H,V,t,L,r)=>{e.bezierCurveTo(C,H,V,t,L,r)},VC=(e,C,H,V,t,L,r)=>{e.bezierCurveTo(H,C,t,V,r,L)};function tC(e){return(C,H,V,t,L)=>p3(C,H,(r,a,M,s,A,m,u,x,g,k,D)=>{let{pxRound:R,points:_}=r,z,w;s.ori==0?(z=e4,w=eC):(z=C4,w=CC);let C1=f1(_.width*c1,3),F=(_.size-_.width)/2*c1,H1=f1(F*2,3),X=new Path2D,r1=new Path2D,{left:q,top:y,width:e1,height:I}=C.bbox;H4(r1,q-H1,y-H1,e1+H1*2,I+H1*2);let j=G=>{if(M[G]!=null){let a1=R(m(a[G],s,k,x)),U=R(u(M[G],A,D,g));z(X,a1+F,U),w(X,a1,U,F,0,G7*2)}};if(L)L.forEach(j);else for(let G=V;G<=t;G++)j(G);return{stroke:C1>0?X:null,fill:X,clip:r1,flags:M0|y9}})}function LC(e){return(C,H,V,t,L,r)=>{V!=t&&(L!=V&&r!=V&&e(C,H,V),L!=t&&r!=t&&e(C,H,t),e(C,H,r))}}var Kt=LC(s0),qt=LC(d0);function rC(e){let C=A1(e?.alignGaps,0);return(H,V,t,L)=>p3(H,V,(r,a,M,s,A,m,u,x,g,k,D)=>{[t,L]=K7(M,t,L);let R=r.pxRound,_=I=>R(m(I,s,k,x)),z=I=>R(u(I,A,D,g)),w,C1;s.ori==0?(w=s0,C1=Kt):(w=d0,C1=qt);let F=s.dir*(s.ori==0?1:-1),H1={stroke:new Path2D,fill:null,clip:null,band:null,gaps:null,flags:M0},X=H1.stroke,r1=!1;if(L-t>=k*4){let I=$=>H.posToVal($,s.key,!0),j=null,G=null,a1,U,h2,P1=_(a[F==1?t:L]),l1=_(a[t]),h1=_(a[L]),V1=I(F==1?l1+1:h1-1);for(let $=F==1?t:L;$>=t&&$<=L;$+=F){let j1=a[$],B1=(F==1?j1<V1:j1>V1)?P1:_(j1),u1=M[$];B1==P1?u1!=null?(U=u1,j==null?(w(X,B1,z(U)),a1=j=G=U):U<j?j=U:U>G&&(G=U)):u1===null&&(r1=!0):(j!=null&&C1(X,P1,z(j),z(G),z(a1),z(U)),u1!=null?(U=u1,w(X,B1,z(U)),j=G=a1=U):(j=G=null,u1===null&&(r1=!0)),P1=B1,V1=I(P1+F))}j!=null&&j!=G&&h2!=P1&&C1(X,P1,z(j),z(G),z(a1),z(U))}else for(let I=F==1?t:L;I>=t&&I<=L;I+=F){let j=M[I];j===null?r1=!0:j!=null&&w(X,_(a[I]),z(j))}let[y,e1]=W9(H,V);if(r.fill!=null||y!=0){let I=H1.fill=new Path2D(X),j=r.fillTo(H,V,r.min,r.max,y),G=z(j),a1=_(a[t]),U=_(a[L]);F==-1&&([U,a1]=[a1,U]),w(I,U,G),w(I,a1,G)}if(!r.spanGaps){let I=[];r1&&I.push(...U9(a,M,t,L,F,_,C)),H1.gaps=I=r.gaps(H,V,t,L,I),H1.clip=J7(I,s.ori,x,g,k,D)}return e1!=0&&(H1.band=e1==2?[w5(H,V,t,L,X,-1),w5(H,V,t,L,X,1)]:w5(H,V,t,L,X,e1)),H1})}function Xt(e){let C=A1(e.align,1),H=A1(e.ascDesc,!1),V=A1(e.alignGaps,0),t=A1(e.extend,!1);return(L,r,a,M)=>p3(L,r,(s,A,m,u,x,g,k,D,R,_,z)=>{[a,M]=K7(m,a,M);let w=s.pxRound,{left:C1,width:F}=L.bbox,H1=l1=>w(g(l1,u,_,D)),X=l1=>w(k(l1,x,z,R)),r1=u.ori==0?s0:d0,q={stroke:new Path2D,fill:null,clip:null,band:null,gaps:null,flags:M0},y=q.stroke,e1=u.dir*(u.ori==0?1:-1),I=X(m[e1==1?a:M]),j=H1(A[e1==1?a:M]),G=j,a1=j;t&&C==-1&&(a1=C1,r1(y,a1,I)),r1(y,j,I);for(let l1=e1==1?a:M;l1>=a&&l1<=M;l1+=e1){let h1=m[l1];if(h1==null)continue;let V1=H1(A[l1]),$=X(h1);C==1?r1(y,V1,I):r1(y,G,$),r1(y,V1,$),I=$,G=V1}let U=G;t&&C==1&&(U=C1+F,r1(y,U,I));let[h2,P1]=W9(L,r);if(s.fill!=null||h2!=0){let l1=q.fill=new Path2D(y),h1=s.fillTo(L,r,s.min,s.max,h2),V1=X(h1);r1(l1,U,V1),r1(l1,a1,V1)}if(!s.spanGaps){let l1=[];l1.push(...U9(A,m,a,M,e1,H1,V));let h1=s.width*c1/2,V1=H||C==1?h1:-h1,$=H||C==-1?-h1:h1;l1.forEach(j1=>{j1[0]+=V1,j1[1]+=$}),q.gaps=l1=s.gaps(L,r,a,M,l1),q.clip=J7(l1,u.ori,D,R,_,z)}return P1!=0&&(q.band=P1==2?[w5(L,r,a,M,y,-1),w5(L,r,a,M,y,1)]:w5(L,r,a,M,y,P1)),q})}function ve(e,C,H,V,t,L,r=g1){if(e.length>1){let a=null;for(let M=0,s=1/0;M<e.length;M++)if(C[M]!==void 0){if(a!=null){let A=X1(e[M]-e[a]);A<s&&(s=A,r=X1(H(e[M],V,t,L)-H(e[a],V,t,L)))}a=M}}return r}function Yt(e){e=e||X0;let C=A1(e.size,[.6,g1,1]),H=e.align||0,V=e.gap||0,t=e.radius;t=t==null?[0,0]:typeof t=="number"?[t,0]:t;let L=o1(t),r=1-C[0],a=A1(C[1],g1),M=A1(C[2],1),s=A1(e.disp,X0),A=A1(e.each,x=>{}),{fill:m,stroke:u}=s;return(x,g,k,D)=>p3(x,g,(R,_,z,w,C1,F,H1,X,r1,q,y)=>{let e1=R.pxRound,I=H,j=V*c1,G=a*c1,a1=M*c1,U,h2;w.ori==0?[U,h2]=L(x,g):[h2,U]=L(x,g);let P1=w.dir*(w.ori==0?1:-1),l1=w.ori==0?H4:G9,h1=w.ori==0?A:(P,S1,K1,x3,K5,i5,q5)=>{A(P,S1,K1,K5,x3,q5,i5)},V1=A1(x.bands,D9).find(P=>P.series[0]==g),$=V1!=null?V1.dir:0,j1=R.fillTo(x,g,R.min,R.max,$),n2=e1(H1(j1,C1,y,r1)),B1,u1,K2,f2=q,F1=e1(R.width*c1),r5=!1,p5=null,R2=null,k5=null,u3=null;m!=null&&(F1==0||u!=null)&&(r5=!0,p5=m.values(x,g,k,D),R2=new Map,new Set(p5).forEach(P=>{P!=null&&R2.set(P,new Path2D)}),F1>0&&(k5=u.values(x,g,k,D),u3=new Map,new Set(k5).forEach(P=>{P!=null&&u3.set(P,new Path2D)})));let{x0:v3,size:A0}=s;if(v3!=null&&A0!=null){I=1,_=v3.values(x,g,k,D),v3.unit==2&&(_=_.map(K1=>x.posToVal(X+K1*q,w.key,!0)));let P=A0.values(x,g,k,D);A0.unit==2?u1=P[0]*q:u1=F(P[0],w,q,X)-F(0,w,q,X),f2=ve(_,z,F,w,q,X,f2),K2=f2-u1+j}else f2=ve(_,z,F,w,q,X,f2),K2=f2*r+j,u1=f2-K2;K2<1&&(K2=0),F1>=u1/2&&(F1=0),K2<5&&(e1=ye);let H7=K2>0,Q5=f2-K2-(H7?F1:0);u1=e1(S9(Q5,a1,G)),B1=(I==0?u1/2:I==P1?0:u1)-I*P1*((I==0?j/2:0)+(H7?F1/2:0));let s2={stroke:null,fill:null,clip:null,band:null,gaps:null,flags:0},h3=r5?null:new Path2D,c5=null;if(V1!=null)c5=x.data[V1.series[1]];else{let{y0:P,y1:S1}=s;P!=null&&S1!=null&&(z=S1.values(x,g,k,D),c5=P.values(x,g,k,D))}let j5=U*u1,J=h2*u1;for(let P=P1==1?k:D;P>=k&&P<=D;P+=P1){let S1=z[P];if(S1==null)continue;if(c5!=null){let x2=c5[P]??0;if(S1-x2==0)continue;n2=H1(x2,C1,y,r1)}let K1=w.distr!=2||s!=null?_[P]:P,x3=F(K1,w,q,X),K5=H1(A1(S1,j1),C1,y,r1),i5=e1(x3-B1),q5=e1(v2(K5,n2)),S2=e1(L5(K5,n2)),F2=q5-S2;if(S1!=null){let x2=S1<0?J:j5,q2=S1<0?j5:J;r5?(F1>0&&k5[P]!=null&&l1(u3.get(k5[P]),i5,S2+P2(F1/2),u1,v2(0,F2-F1),x2,q2),p5[P]!=null&&l1(R2.get(p5[P]),i5,S2+P2(F1/2),u1,v2(0,F2-F1),x2,q2)):l1(h3,i5,S2+P2(F1/2),u1,v2(0,F2-F1),x2,q2),h1(x,g,P,i5-F1/2,S2,u1+F1,F2)}}return F1>0?s2.stroke=r5?u3:h3:r5||(s2._fill=R.width==0?R._fill:R._stroke??R._fill,s2.width=0),s2.fill=r5?R2:h3,s2})}function Jt(e,C){let H=A1(C?.alignGaps,0);return(V,t,L,r)=>p3(V,t,(a,M,s,A,m,u,x,g,k,D,R)=>{[L,r]=K7(s,L,r);let _=a.pxRound,z=U=>_(u(U,A,D,g)),w=U=>_(x(U,m,R,k)),C1,F,H1;A.ori==0?(C1=e4,H1=s0,F=HC):(C1=C4,H1=d0,F=VC);let X=A.dir*(A.ori==0?1:-1),r1=z(M[X==1?L:r]),q=r1,y=[],e1=[];for(let U=X==1?L:r;U>=L&&U<=r;U+=X)if(s[U]!=null){let P1=M[U],l1=z(P1);y.push(q=l1),e1.push(w(s[U]))}let I={stroke:e(y,e1,C1,H1,F,_),fill:null,clip:null,band:null,gaps:null,flags:M0},j=I.stroke,[G,a1]=W9(V,t);if(a.fill!=null||G!=0){let U=I.fill=new Path2D(j),h2=a.fillTo(V,t,a.min,a.max,G),P1=w(h2);H1(U,q,P1),H1(U,r1,P1)}if(!a.spanGaps){let U=[];U.push(...U9(M,s,L,r,X,z,H)),I.gaps=U=a.gaps(V,t,L,r,U),I.clip=J7(U,A.ori,g,k,D,R)}return a1!=0&&(I.band=a1==2?[w5(V,t,L,r,j,-1),w5(V,t,L,r,j,1)]:w5(V,t,L,r,j,a1)),I})}function eL(e){return Jt(CL,e)}function CL(e,C,H,V,t,L){let r=e.length;if(r<2)return null;let a=new Path2D;if(H(a,e[0],C[0]),r==2)V(a,e[1],C[1]);else{let M=Array(r),s=Array(r-1),A=Array(r-1),m=Array(r-1);for(let u=0;u<r-1;u++)A[u]=C[u+1]-C[u],m[u]=e[u+1]-e[u],s[u]=A[u]/m[u];M[0]=s[0];for(let u=1;u<r-1;u++)s[u]===0||s[u-1]===0||s[u-1]>0!=s[u]>0?M[u]=0:(M[u]=3*(m[u-1]+m[u])/((2*m[u]+m[u-1])/s[u-1]+(m[u]+2*m[u-1])/s[u]),isFinite(M[u])||(M[u]=0));M[r-1]=s[r-2];for(let u=0;u<r-1;u++)t(a,e[u]+m[u]/3,C[u]+M[u]*m[u]/3,e[u+1]-m[u]/3,C[u+1]-M[u+1]*m[u]/3,e[u+1],C[u+1])}return a}var k9=new Set;function he(){for(let e of k9)e.syncRect(!0)}n0&&(m3(BV,r0,he),m3(RV,r0,he,!0),m3(z7,r0,()=>{t2.pxRatio=c1}));var HL=rC(),VL=tC();function xe(e,C,H,V){return(V?[e[0],e[1]].concat(e.slice(2)):[e[0]].concat(e.slice(1))).map((L,r)=>b9(L,r,C,H))}function tL(e,C){return e.map((H,V)=>V==0?{}:Q1({},C,H))}function b9(e,C,H,V){return Q1({},C==0?H:V,e)}function iC(e,C,H){return C==null?o0:[C,H]}var LL=iC;function rL(e,C,H){return C==null?o0:Q7(C,H,R9,!0)}function oC(e,C,H,V){return C==null?o0:q7(C,H,e.scales[V].log,!1)}var iL=oC;function aC(e,C,H,V){return C==null?o0:B9(C,H,e.scales[V].log,!1)}var oL=aC;function aL(e,C,H,V,t){let L=v2(ee(e),ee(C)),r=C-e,a=t5(t/V*r,H);do{let M=H[a],s=V*M/r;if(s>=t&&L+(M<5?z5.get(M):0)<=17)return[M,s]}while(++a<H.length);return[0,0]}function Ze(e){let C,H;return e=e.replace(/(\d+)px/,(V,t)=>(C=q1((H=+t)*c1))+"px"),[e,C,H]}function ML(e){e.show&&[e.font,e.labelFont].forEach(C=>{let H=f1(C[2]*c1,1);C[0]=C[0].replace(/[0-9.]+px/,H+"px"),C[1]=H})}function t2(e,C,H){let V={mode:A1(e.mode,1)},t=V.mode;function L(o,n,d,l){let c=n.valToPct(o);return l+d*(n.dir==-1?1-c:c)}function r(o,n,d,l){let c=n.valToPct(o);return l+d*(n.dir==-1?c:1-c)}function a(o,n,d,l){return n.ori==0?L(o,n,d,l):r(o,n,d,l)}V.valToPosH=L,V.valToPosV=r;let M=!1;V.status=0;let s=V.root=Q2(pV);if(e.id!=null&&(s.id=e.id),T2(s,e.class),e.title){let o=Q2(vV,s);o.textContent=e.title}let A=V5("canvas"),m=V.ctx=A.getContext("2d"),u=Q2(hV,s);m3("click",u,o=>{o.target===g&&(w1!=T3||R1!=P3)&&r2.click(V,o)},!0);let x=V.under=Q2(xV,u);u.appendChild(A);let g=V.over=Q2(ZV,u);e=a0(e);let k=+A1(e.pxAlign,1),D=ue(k);(e.plugins||[]).forEach(o=>{o.opts&&(e=o.opts(V,e)||e)});let R=e.ms||.001,_=V.series=t==1?xe(e.series||[],se,pe,!1):tL(e.series||[null],Ae),z=V.axes=xe(e.axes||[],ne,le,!0),w=V.scales={},C1=V.bands=e.bands||[];C1.forEach(o=>{o.fill=o1(o.fill||null),o.dir=A1(o.dir,-1)});let F=t==2?_[1].facets[0].scale:_[0].scale,H1={axes:XC,series:zC},X=(e.drawOrder||["axes","series"]).map(o=>H1[o]);function r1(o){let n=o.distr==3?d=>_5(d>0?d:o.clamp(V,d,o.min,o.max,o.key)):o.distr==4?d=>c9(d,o.asinh):o.distr==100?d=>o.fwd(d):d=>d;return d=>{let l=n(d),{_min:c,_max:v}=o,Z=v-c;return(l-c)/Z}}function q(o){let n=w[o];if(n==null){let d=(e.scales||X0)[o]||X0;if(d.from!=null){q(d.from);let l=Q1({},w[d.from],d,{key:o});l.valToPct=r1(l),w[o]=l}else{n=w[o]=Q1({},o==F?Xe:zt,d),n.key=o;let l=n.time,c=n.range,v=G5(c);if((o!=F||t==2&&!l)&&(v&&(c[0]==null||c[1]==null)&&(c={min:c[0]==null?X8:{mode:1,hard:c[0],soft:c[0]},max:c[1]==null?X8:{mode:1,hard:c[1],soft:c[1]}},v=!1),!v&&Y7(c))){let Z=c;c=(f,S,O)=>S==null?o0:Q7(S,O,Z)}n.range=o1(c||(l?LL:o==F?n.distr==3?iL:n.distr==4?oL:iC:n.distr==3?oC:n.distr==4?aC:rL)),n.auto=o1(v?!1:n.auto),n.clamp=o1(n.clamp||Gt),n._min=n._max=null,n.valToPct=r1(n)}}}q("x"),q("y"),t==1&&_.forEach(o=>{q(o.scale)}),z.forEach(o=>{q(o.scale)});for(let o in e.scales)q(o);let y=w[F],e1=y.distr,I,j;y.ori==0?(T2(s,cV),I=L,j=r):(T2(s,uV),I=r,j=L);let G={};for(let o in w){let n=w[o];(n.min!=null||n.max!=null)&&(G[o]={min:n.min,max:n.max},n.min=n.max=null)}let a1=e.tzDate||(o=>new Date(q1(o/R))),U=e.fmtDate||E9,h2=R==1?ct(a1):ht(a1),P1=oe(a1,ie(R==1?pt:vt,U)),l1=Me(a1,ae(Zt,U)),h1=[],V1=V.legend=Q1({},St,e.legend),$=V.cursor=Q1({},Ot,{drag:{y:t==2}},e.cursor),j1=V1.show,n2=$.show,B1=V1.markers;V1.idxs=h1,B1.width=o1(B1.width),B1.dash=o1(B1.dash),B1.stroke=o1(B1.stroke),B1.fill=o1(B1.fill);let u1,K2,f2,F1=[],r5=[],p5,R2=!1,k5={};if(V1.live){let o=_[1]?_[1].values:null;R2=o!=null,p5=R2?o(V,1,0):{_:0};for(let n in p5)k5[n]=T9}if(j1)if(u1=V5("table",yV,s),f2=V5("tbody",null,u1),V1.mount(V,u1),R2){K2=V5("thead",null,u1,f2);let o=V5("tr",null,K2);V5("th",null,o);for(var u3 in p5)V5("th",D8,o).textContent=u3}else T2(u1,bV),V1.live&&T2(u1,kV);let v3={show:!0},A0={show:!1};function H7(o,n){if(n==0&&(R2||!V1.live||t==2))return o0;let d=[],l=V5("tr",OV,f2,f2.childNodes[n]);T2(l,o.class),o.show||T2(l,l3);let c=V5("th",null,l);if(B1.show){let f=Q2(TV,c);if(n>0){let S=B1.width(V,n);S&&(f.style.border=S+"px "+B1.dash(V,n)+" "+B1.stroke(V,n)),f.style.background=B1.fill(V,n)}}let v=Q2(D8,c);o.label instanceof HTMLElement?v.appendChild(o.label):v.textContent=o.label,n>0&&(B1.show||(v.style.color=o.width>0?B1.stroke(V,n):B1.fill(V,n)),s2("click",c,f=>{if($._lock)return;Y5(f);let S=_.indexOf(o);if((f.ctrlKey||f.metaKey)!=V1.isolate){let O=_.some((T,B)=>B>0&&B!=S&&T.show);_.forEach((T,B)=>{B>0&&a5(B,O?B==S?v3:A0:v3,!0,U1.setSeries)})}else a5(S,{show:!o.show},!0,U1.setSeries)},!1),g3&&s2(N8,c,f=>{$._lock||(Y5(f),a5(_.indexOf(o),R3,!0,U1.setSeries))},!1));for(var Z in p5){let f=V5("td",PV,l);f.textContent="--",d.push(f)}return[l,d]}let Q5=new Map;function s2(o,n,d,l=!0){let c=Q5.get(n)||{},v=$.bind[o](V,n,d,l);v&&(m3(o,n,c[o]=v),Q5.set(n,c))}function h3(o,n,d){let l=Q5.get(n)||{};for(let c in l)(o==null||c==o)&&(f9(c,n,l[c]),delete l[c]);o==null&&Q5.delete(n)}let c5=0,j5=0,J=0,P=0,S1=0,K1=0,x3=S1,K5=K1,i5=J,q5=P,S2=0,F2=0,x2=0,q2=0;V.bbox={};let v4=!1,V7=!1,Z3=!1,X5=!1,t7=!1,D2=!1;function h4(o,n,d){(d||o!=V.width||n!=V.height)&&q9(o,n),y3(!1),Z3=!0,V7=!0,k3()}function q9(o,n){V.width=c5=J=o,V.height=j5=P=n,S1=K1=0,EC(),IC();let d=V.bbox;S2=d.left=s3(S1*c1,.5),F2=d.top=s3(K1*c1,.5),x2=d.width=s3(J*c1,.5),q2=d.height=s3(P*c1,.5)}let RC=3;function FC(){let o=!1,n=0;for(;!o;){n++;let d=KC(n),l=qC(n);o=n==RC||d&&l,o||(q9(V.width,V.height),V7=!0)}}function DC({width:o,height:n}){h4(o,n)}V.setSize=DC;function EC(){let o=!1,n=!1,d=!1,l=!1;z.forEach((c,v)=>{if(c.show&&c._show){let{side:Z,_size:f}=c,S=Z%2,O=c.label!=null?c.labelSize:0,T=f+O;T>0&&(S?(J-=T,Z==3?(S1+=T,l=!0):d=!0):(P-=T,Z==0?(K1+=T,o=!0):n=!0))}}),J5[0]=o,J5[1]=d,J5[2]=n,J5[3]=l,J-=b5[1]+b5[3],S1+=b5[3],P-=b5[2]+b5[0],K1+=b5[0]}function IC(){let o=S1+J,n=K1+P,d=S1,l=K1;function c(v,Z){switch(v){case 1:return o+=Z,o-Z;case 2:return n+=Z,n-Z;case 3:return d-=Z,d+Z;case 0:return l-=Z,l+Z}}z.forEach((v,Z)=>{if(v.show&&v._show){let f=v.side;v._pos=c(f,v._size),v.label!=null&&(v._lpos=c(f,v.labelSize))}})}if($.dataIdx==null){let o=$.hover,n=o.skip=new Set(o.skip??[]);n.add(void 0);let d=o.prox=o1(o.prox),l=o.bias??=0;$.dataIdx=(c,v,Z,f)=>{if(v==0)return Z;let S=Z,O=d(c,v,Z,f)??g1,T=O>=0&&O<g1,B=y.ori==0?J:P,K=$.left,p1=C[0],m1=C[v];if(n.has(m1[Z])){S=null;let t1=null,Q=null,N;if(l==0||l==-1)for(N=Z;t1==null&&N-- >0;)n.has(m1[N])||(t1=N);if(l==0||l==1)for(N=Z;Q==null&&N++<m1.length;)n.has(m1[N])||(Q=N);if(t1!=null||Q!=null)if(T){let k1=t1==null?-1/0:I(p1[t1],y,B,0),E1=Q==null?1/0:I(p1[Q],y,B,0),V2=K-k1,x1=E1-K;V2<=x1?V2<=O&&(S=t1):x1<=O&&(S=Q)}else S=Q==null?t1:t1==null?Q:Z-t1<=Q-Z?t1:Q}else T&&X1(K-I(p1[Z],y,B,0))>O&&(S=null);return S}}let Y5=o=>{$.event=o};$.idxs=h1,$._lock=!1;let i2=$.points;i2.show=o1(i2.show),i2.size=o1(i2.size),i2.stroke=o1(i2.stroke),i2.width=o1(i2.width),i2.fill=o1(i2.fill);let o5=V.focus=Q1({},e.focus||{alpha:.3},$.focus),g3=o5.prox>=0,f3=g3&&i2.one,E2=[],S3=[],_3=[];function X9(o,n){let d=i2.show(V,n);if(d instanceof HTMLElement)return T2(d,wV),T2(d,o.class),A5(d,-10,-10,J,P),g.insertBefore(d,E2[n]),d}function Y9(o,n){if(t==1||n>0){let d=t==1&&w[o.scale].time,l=o.value;o.value=d?Ve(l)?Me(a1,ae(l,U)):l||l1:l||Nt,o.label=o.label||(d?Pt:Tt)}if(f3||n>0){o.width=o.width==null?1:o.width,o.paths=o.paths||HL||zV,o.fillTo=o1(o.fillTo||Qt),o.pxAlign=+A1(o.pxAlign,k),o.pxRound=ue(o.pxAlign),o.stroke=o1(o.stroke||null),o.fill=o1(o.fill||null),o._stroke=o._fill=o._paths=o._focus=null;let d=Wt(v2(1,o.width),1),l=o.points=Q1({},{size:d,width:v2(1,d*.2),stroke:o.stroke,space:d*2,paths:VL,_stroke:null,_fill:null},o.points);l.show=o1(l.show),l.filter=o1(l.filter),l.fill=o1(l.fill),l.stroke=o1(l.stroke),l.paths=o1(l.paths),l.pxAlign=o.pxAlign}if(j1){let d=H7(o,n);F1.splice(n,0,d[0]),r5.splice(n,0,d[1]),V1.values.push(null)}if(n2){h1.splice(n,0,null);let d=null;f3?n==0&&(d=X9(o,n)):n>0&&(d=X9(o,n)),E2.splice(n,0,d),S3.splice(n,0,0),_3.splice(n,0,0)}H2("addSeries",n)}function $C(o,n){n=n??_.length,o=t==1?b9(o,n,se,pe):b9(o,n,{},Ae),_.splice(n,0,o),Y9(_[n],n)}V.addSeries=$C;function NC(o){if(_.splice(o,1),j1){V1.values.splice(o,1),r5.splice(o,1);let n=F1.splice(o,1)[0];h3(null,n.firstChild),n.remove()}n2&&(h1.splice(o,1),E2.splice(o,1)[0].remove(),S3.splice(o,1),_3.splice(o,1)),H2("delSeries",o)}V.delSeries=NC;let J5=[!1,!1,!1,!1];function WC(o,n){if(o._show=o.show,o.show){let d=o.side%2,l=w[o.scale];l==null&&(o.scale=d?_[1].scale:F,l=w[o.scale]);let c=l.time;o.size=o1(o.size),o.space=o1(o.space),o.rotate=o1(o.rotate),G5(o.incrs)&&o.incrs.forEach(Z=>{!z5.has(Z)&&z5.set(Z,Oe(Z))}),o.incrs=o1(o.incrs||(l.distr==2?lt:c?R==1?At:ut:d3)),o.splits=o1(o.splits||(c&&l.distr==1?h2:l.distr==3?_9:l.distr==4?Ft:Rt)),o.stroke=o1(o.stroke),o.grid.stroke=o1(o.grid.stroke),o.ticks.stroke=o1(o.ticks.stroke),o.border.stroke=o1(o.border.stroke);let v=o.values;o.values=G5(v)&&!G5(v[0])?o1(v):c?G5(v)?oe(a1,ie(v,U)):Ve(v)?xt(a1,v):v||P1:v||Bt,o.filter=o1(o.filter||(l.distr>=3&&l.log==10?It:l.distr==3&&l.log==2?$t:ke)),o.font=Ze(o.font),o.labelFont=Ze(o.labelFont),o._size=o.size(V,null,n,0),o._space=o._rotate=o._incrs=o._found=o._splits=o._values=null,o._size>0&&(J5[n]=!0,o._el=Q2(gV,u))}}function p0(o,n,d,l){let[c,v,Z,f]=d,S=n%2,O=0;return S==0&&(f||v)&&(O=n==0&&!c||n==2&&!Z?q1(ne.size/3):0),S==1&&(c||Z)&&(O=n==1&&!v||n==3&&!f?q1(le.size/2):0),O}let J9=V.padding=(e.padding||[p0,p0,p0,p0]).map(o=>o1(A1(o,p0))),b5=V._padding=J9.map((o,n)=>o(V,n,J5,0)),L2,Y1=null,J1=null,L7=t==1?_[0].idxs:null,X2=null,c0=!1;function e6(o,n){if(C=o??[],V.data=V._data=C,t==2){L2=0;for(let d=1;d<_.length;d++)L2+=C[d][0].length}else{C.length==0&&(V.data=V._data=C=[[]]),X2=C[0],L2=X2.length;let d=C;if(e1==2){d=C.slice();let l=d[0]=Array(L2);for(let c=0;c<L2;c++)l[c]=c}V._data=C=d}if(y3(!0),H2("setData"),e1==2&&(Z3=!0),n!==!1){let d=y;d.auto(V,c0)?x4():T5(F,d.min,d.max),X5=X5||$.left>=0,D2=!0,k3()}}V.setData=e6;function x4(){c0=!0;let o,n;t==1&&(L2>0?(Y1=L7[0]=0,J1=L7[1]=L2-1,o=C[0][Y1],n=C[0][J1],e1==2?(o=Y1,n=J1):o==n&&(e1==3?[o,n]=q7(o,o,y.log,!1):e1==4?[o,n]=B9(o,o,y.log,!1):y.time?n=o+q1(86400/R):[o,n]=Q7(o,n,R9,!0))):(Y1=L7[0]=o=null,J1=L7[1]=n=null)),T5(F,o,n)}let r7,w3,Z4,g4,f4,S4,_4,w4,y4,Z2;function C6(o,n,d,l,c,v){o??=I8,d??=D9,l??="butt",c??=I8,v??="round",o!=r7&&(m.strokeStyle=r7=o),c!=w3&&(m.fillStyle=w3=c),n!=Z4&&(m.lineWidth=Z4=n),v!=f4&&(m.lineJoin=f4=v),l!=S4&&(m.lineCap=S4=l),d!=g4&&m.setLineDash(g4=d)}function H6(o,n,d,l){n!=w3&&(m.fillStyle=w3=n),o!=_4&&(m.font=_4=o),d!=w4&&(m.textAlign=w4=d),l!=y4&&(m.textBaseline=y4=l)}function k4(o,n,d,l,c=0){if(l.length>0&&o.auto(V,c0)&&(n==null||n.min==null)){let v=A1(Y1,0),Z=A1(J1,l.length-1),f=d.min==null?IV(l,v,Z,c,o.distr==3):[d.min,d.max];o.min=L5(o.min,d.min=f[0]),o.max=v2(o.max,d.max=f[1])}}let V6={min:null,max:null};function UC(){for(let l in w){let c=w[l];G[l]==null&&(c.min==null||G[F]!=null&&c.auto(V,c0))&&(G[l]=V6)}for(let l in w){let c=w[l];G[l]==null&&c.from!=null&&G[c.from]!=null&&(G[l]=V6)}G[F]!=null&&y3(!0);let o={};for(let l in G){let c=G[l];if(c!=null){let v=o[l]=a0(w[l],KV);if(c.min!=null)Q1(v,c);else if(l!=F||t==2)if(L2==0&&v.from==null){let Z=v.range(V,null,null,l);v.min=Z[0],v.max=Z[1]}else v.min=g1,v.max=-g1}}if(L2>0){_.forEach((l,c)=>{if(t==1){let v=l.scale,Z=G[v];if(Z==null)return;let f=o[v];if(c==0){let S=f.range(V,f.min,f.max,v);f.min=S[0],f.max=S[1],Y1=t5(f.min,C[0]),J1=t5(f.max,C[0]),J1-Y1>1&&(C[0][Y1]<f.min&&Y1++,C[0][J1]>f.max&&J1--),l.min=X2[Y1],l.max=X2[J1]}else l.show&&l.auto&&k4(f,Z,l,C[c],l.sorted);l.idxs[0]=Y1,l.idxs[1]=J1}else if(c>0&&l.show&&l.auto){let[v,Z]=l.facets,f=v.scale,S=Z.scale,[O,T]=C[c],B=o[f],K=o[S];B!=null&&k4(B,G[f],v,O,v.sorted),K!=null&&k4(K,G[S],Z,T,Z.sorted),l.min=Z.min,l.max=Z.max}});for(let l in o){let c=o[l],v=G[l];if(c.from==null&&(v==null||v.min==null)){let Z=c.range(V,c.min==g1?null:c.min,c.max==-g1?null:c.max,l);c.min=Z[0],c.max=Z[1]}}}for(let l in o){let c=o[l];if(c.from!=null){let v=o[c.from];if(v.min==null)c.min=c.max=null;else{let Z=c.range(V,v.min,v.max,l);c.min=Z[0],c.max=Z[1]}}}let n={},d=!1;for(let l in o){let c=o[l],v=w[l];if(v.min!=c.min||v.max!=c.max){v.min=c.min,v.max=c.max;let Z=v.distr;v._min=Z==3?_5(v.min):Z==4?c9(v.min,v.asinh):Z==100?v.fwd(v.min):v.min,v._max=Z==3?_5(v.max):Z==4?c9(v.max,v.asinh):Z==100?v.fwd(v.max):v.max,n[l]=d=!0}}if(d){_.forEach((l,c)=>{t==2?c>0&&n.y&&(l._paths=null):n[l.scale]&&(l._paths=null)});for(let l in n)Z3=!0,H2("setScale",l);n2&&$.left>=0&&(X5=D2=!0)}for(let l in G)G[l]=null}function GC(o){let n=S9(Y1-1,0,L2-1),d=S9(J1+1,0,L2-1);for(;o[n]==null&&n>0;)n--;for(;o[d]==null&&d<L2-1;)d++;return[n,d]}function zC(){if(L2>0){let o=_.some(n=>n._focus)&&Z2!=o5.alpha;o&&(m.globalAlpha=Z2=o5.alpha),_.forEach((n,d)=>{if(d>0&&n.show&&(t6(d,!1),t6(d,!0),n._paths==null)){let l=Z2;Z2!=n.alpha&&(m.globalAlpha=Z2=n.alpha);let c=t==2?[0,C[d][0].length-1]:GC(C[d]);n._paths=n.paths(V,d,c[0],c[1]),Z2!=l&&(m.globalAlpha=Z2=l)}}),_.forEach((n,d)=>{if(d>0&&n.show){let l=Z2;Z2!=n.alpha&&(m.globalAlpha=Z2=n.alpha),n._paths!=null&&L6(d,!1);{let c=n._paths!=null?n._paths.gaps:null,v=n.points.show(V,d,Y1,J1,c),Z=n.points.filter(V,d,v,c);(v||Z)&&(n.points._paths=n.points.paths(V,d,Y1,J1,Z),L6(d,!0))}Z2!=l&&(m.globalAlpha=Z2=l),H2("drawSeries",d)}}),o&&(m.globalAlpha=Z2=1)}}function t6(o,n){let d=n?_[o].points:_[o];d._stroke=d.stroke(V,o),d._fill=d.fill(V,o)}function L6(o,n){let d=n?_[o].points:_[o],{stroke:l,fill:c,clip:v,flags:Z,_stroke:f=d._stroke,_fill:S=d._fill,_width:O=d.width}=d._paths;O=f1(O*c1,3);let T=null,B=O%2/2;n&&S==null&&(S=O>0?"#fff":f);let K=d.pxAlign==1&&B>0;if(K&&m.translate(B,B),!n){let p1=S2-O/2,m1=F2-O/2,t1=x2+O,Q=q2+O;T=new Path2D,T.rect(p1,m1,t1,Q)}n?b4(f,O,d.dash,d.cap,S,l,c,Z,v):QC(o,f,O,d.dash,d.cap,S,l,c,Z,T,v),K&&m.translate(-B,-B)}function QC(o,n,d,l,c,v,Z,f,S,O,T){let B=!1;S!=0&&C1.forEach((K,p1)=>{if(K.series[0]==o){let m1=_[K.series[1]],t1=C[K.series[1]],Q=(m1._paths||X0).band;G5(Q)&&(Q=K.dir==1?Q[0]:Q[1]);let N,k1=null;m1.show&&Q&&NV(t1,Y1,J1)?(k1=K.fill(V,p1)||v,N=m1._paths.clip):Q=null,b4(n,d,l,c,k1,Z,f,S,O,T,N,Q),B=!0}}),B||b4(n,d,l,c,v,Z,f,S,O,T)}let r6=M0|y9;function b4(o,n,d,l,c,v,Z,f,S,O,T,B){C6(o,n,d,l,c),(S||O||B)&&(m.save(),S&&m.clip(S),O&&m.clip(O)),B?(f&r6)==r6?(m.clip(B),T&&m.clip(T),o7(c,Z),i7(o,v,n)):f&y9?(o7(c,Z),m.clip(B),i7(o,v,n)):f&M0&&(m.save(),m.clip(B),T&&m.clip(T),o7(c,Z),m.restore(),i7(o,v,n)):(o7(c,Z),i7(o,v,n)),(S||O||B)&&m.restore()}function i7(o,n,d){d>0&&(n instanceof Map?n.forEach((l,c)=>{m.strokeStyle=r7=c,m.stroke(l)}):n!=null&&o&&m.stroke(n))}function o7(o,n){n instanceof Map?n.forEach((d,l)=>{m.fillStyle=w3=l,m.fill(d)}):n!=null&&o&&m.fill(n)}function jC(o,n,d,l){let c=z[o],v;if(l<=0)v=[0,0];else{let Z=c._space=c.space(V,o,n,d,l),f=c._incrs=c.incrs(V,o,n,d,l,Z);v=aL(n,d,f,l,Z)}return c._found=v}function O4(o,n,d,l,c,v,Z,f,S,O){let T=Z%2/2;k==1&&m.translate(T,T),C6(f,Z,S,O,f),m.beginPath();let B,K,p1,m1,t1=c+(l==0||l==3?-v:v);d==0?(K=c,m1=t1):(B=c,p1=t1);for(let Q=0;Q<o.length;Q++)n[Q]!=null&&(d==0?B=p1=o[Q]:K=m1=o[Q],m.moveTo(B,K),m.lineTo(p1,m1));m.stroke(),k==1&&m.translate(-T,-T)}function KC(o){let n=!0;return z.forEach((d,l)=>{if(!d.show)return;let c=w[d.scale];if(c.min==null){d._show&&(n=!1,d._show=!1,y3(!1));return}else d._show||(n=!1,d._show=!0,y3(!1));let v=d.side,Z=v%2,{min:f,max:S}=c,[O,T]=jC(l,f,S,Z==0?J:P);if(T==0)return;let B=c.distr==2,K=d._splits=d.splits(V,l,f,S,O,T,B),p1=c.distr==2?K.map(N=>X2[N]):K,m1=c.distr==2?X2[K[1]]-X2[K[0]]:O,t1=d._values=d.values(V,d.filter(V,p1,l,T,m1),l,T,m1);d._rotate=v==2?d.rotate(V,t1,l,T):0;let Q=d._size;d._size=j2(d.size(V,t1,l,o)),Q!=null&&d._size!=Q&&(n=!1)}),n}function qC(o){let n=!0;return J9.forEach((d,l)=>{let c=d(V,l,J5,o);c!=b5[l]&&(n=!1),b5[l]=c}),n}function XC(){for(let o=0;o<z.length;o++){let n=z[o];if(!n.show||!n._show)continue;let d=n.side,l=d%2,c,v,Z=n.stroke(V,o),f=d==0||d==3?-1:1,[S,O]=n._found;if(n.label!=null){let l2=n.labelGap*f,y2=q1((n._lpos+l2)*c1);H6(n.labelFont[0],Z,"center",d==2?"top":E8),m.save(),l==1?(c=v=0,m.translate(y2,q1(F2+q2/2)),m.rotate((d==3?-G7:G7)/2)):(c=q1(S2+x2/2),v=y2);let H3=we(n.label)?n.label(V,o,S,O):n.label;m.fillText(H3,c,v),m.restore()}if(O==0)continue;let T=w[n.scale],B=l==0?x2:q2,K=l==0?S2:F2,p1=n._splits,m1=T.distr==2?p1.map(l2=>X2[l2]):p1,t1=T.distr==2?X2[p1[1]]-X2[p1[0]]:S,Q=n.ticks,N=n.border,k1=Q.show?Q.size:0,E1=q1(k1*c1),V2=q1((n.alignTo==2?n._size-k1-n.gap:n.gap)*c1),x1=n._rotate*-G7/180,I1=D(n._pos*c1),_2=(E1+V2)*f,d2=I1+_2;v=l==0?d2:0,c=l==1?d2:0;let I2=n.font[0],Y2=n.align==1?t0:n.align==2?m9:x1>0?t0:x1<0?m9:l==0?"center":d==3?m9:t0,n5=x1||l==1?"middle":d==2?"top":E8;H6(I2,Z,Y2,n5);let w2=n.font[1]*n.lineGap,$2=p1.map(l2=>D(a(l2,T,B,K))),J2=n._values;for(let l2=0;l2<J2.length;l2++){let y2=J2[l2];if(y2!=null){l==0?c=$2[l2]:v=$2[l2],y2=""+y2;let H3=y2.indexOf(`
`)==-1?[y2]:y2.split(/\n/gm);for(let m2=0;m2<H3.length;m2++){let f6=H3[m2];x1?(m.save(),m.translate(c,v+m2*w2),m.rotate(x1),m.fillText(f6,0,0),m.restore()):m.fillText(f6,c,v+m2*w2)}}}Q.show&&O4($2,Q.filter(V,m1,o,O,t1),l,d,I1,E1,f1(Q.width*c1,3),Q.stroke(V,o),Q.dash,Q.cap);let s5=n.grid;s5.show&&O4($2,s5.filter(V,m1,o,O,t1),l,l==0?2:1,l==0?F2:S2,l==0?q2:x2,f1(s5.width*c1,3),s5.stroke(V,o),s5.dash,s5.cap),N.show&&O4([I1],[1],l==0?1:0,l==0?1:2,l==1?F2:S2,l==1?q2:x2,f1(N.width*c1,3),N.stroke(V,o),N.dash,N.cap)}H2("drawAxes")}function y3(o){_.forEach((n,d)=>{d>0&&(n._paths=null,o&&(t==1?(n.min=null,n.max=null):n.facets.forEach(l=>{l.min=null,l.max=null})))})}let a7=!1,T4=!1,u0=[];function YC(){T4=!1;for(let o=0;o<u0.length;o++)H2(...u0[o]);u0.length=0}function k3(){a7||(Ht(i6),a7=!0)}function JC(o,n=!1){a7=!0,T4=n,o(V),i6(),n&&u0.length>0&&queueMicrotask(YC)}V.batch=JC;function i6(){if(v4&&(UC(),v4=!1),Z3&&(FC(),Z3=!1),V7){if(T1(x,t0,S1),T1(x,"top",K1),T1(x,Q0,J),T1(x,j0,P),T1(g,t0,S1),T1(g,"top",K1),T1(g,Q0,J),T1(g,j0,P),T1(u,Q0,c5),T1(u,j0,j5),A.width=q1(c5*c1),A.height=q1(j5*c1),z.forEach(({_el:o,_show:n,_size:d,_pos:l,side:c})=>{if(o!=null)if(n){let v=c===3||c===0?d:0,Z=c%2==1;T1(o,Z?"left":"top",l-v),T1(o,Z?"width":"height",d),T1(o,Z?"top":"left",Z?K1:S1),T1(o,Z?"height":"width",Z?P:J),g9(o,l3)}else T2(o,l3)}),r7=w3=Z4=f4=S4=_4=w4=y4=g4=null,Z2=1,x0(!0),S1!=x3||K1!=K5||J!=i5||P!=q5){y3(!1);let o=J/i5,n=P/q5;if(n2&&!X5&&$.left>=0){$.left*=o,$.top*=n,b3&&A5(b3,q1($.left),0,J,P),O3&&A5(O3,0,q1($.top),J,P);for(let d=0;d<E2.length;d++){let l=E2[d];l!=null&&(S3[d]*=o,_3[d]*=n,A5(l,j2(S3[d]),j2(_3[d]),J,P))}}if(y1.show&&!t7&&y1.left>=0&&y1.width>0){y1.left*=o,y1.width*=o,y1.top*=n,y1.height*=n;for(let d in E4)T1(B3,d,y1[d])}x3=S1,K5=K1,i5=J,q5=P}H2("setSize"),V7=!1}c5>0&&j5>0&&(m.clearRect(0,0,A.width,A.height),H2("drawClear"),X.forEach(o=>o()),H2("draw")),y1.show&&t7&&(M7(y1),t7=!1),n2&&X5&&(C3(null,!0,!1),X5=!1),V1.show&&V1.live&&D2&&(F4(),D2=!1),M||(M=!0,V.status=1,H2("ready")),c0=!1,a7=!1}V.redraw=(o,n)=>{Z3=n||!1,o!==!1?T5(F,y.min,y.max):k3()};function P4(o,n){let d=w[o];if(d.from==null){if(L2==0){let l=d.range(V,n.min,n.max,o);n.min=l[0],n.max=l[1]}if(n.min>n.max){let l=n.min;n.min=n.max,n.max=l}if(L2>1&&n.min!=null&&n.max!=null&&n.max-n.min<1e-16)return;o==F&&d.distr==2&&L2>0&&(n.min=t5(n.min,C[0]),n.max=t5(n.max,C[0]),n.min==n.max&&n.max++),G[o]=n,v4=!0,k3()}}V.setScale=P4;let B4,R4,b3,O3,o6,a6,T3,P3,M6,n6,w1,R1,O5=!1,r2=$.drag,e2=r2.x,C2=r2.y;n2&&($.x&&(B4=Q2(SV,g)),$.y&&(R4=Q2(_V,g)),y.ori==0?(b3=B4,O3=R4):(b3=R4,O3=B4),w1=$.left,R1=$.top);let y1=V.select=Q1({show:!0,over:!0,left:0,width:0,top:0,height:0},e.select),B3=y1.show?Q2(fV,y1.over?g:x):null;function M7(o,n){if(y1.show){for(let d in o)y1[d]=o[d],d in E4&&T1(B3,d,o[d]);n!==!1&&H2("setSelect")}}V.setSelect=M7;function eH(o){if(_[o].show)j1&&g9(F1[o],l3);else if(j1&&T2(F1[o],l3),n2){let d=f3?E2[0]:E2[o];d!=null&&A5(d,-10,-10,J,P)}}function T5(o,n,d){P4(o,{min:n,max:d})}function a5(o,n,d,l){n.focus!=null&&LH(o),n.show!=null&&_.forEach((c,v)=>{v>0&&(o==v||o==null)&&(c.show=n.show,eH(v),t==2?(T5(c.facets[0].scale,null,null),T5(c.facets[1].scale,null,null)):T5(c.scale,null,null),k3())}),d!==!1&&H2("setSeries",o,n),l&&Z0("setSeries",V,o,n)}V.setSeries=a5;function CH(o,n){Q1(C1[o],n)}function HH(o,n){o.fill=o1(o.fill||null),o.dir=A1(o.dir,-1),n=n??C1.length,C1.splice(n,0,o)}function VH(o){o==null?C1.length=0:C1.splice(o,1)}V.addBand=HH,V.setBand=CH,V.delBand=VH;function tH(o,n){_[o].alpha=n,n2&&E2[o]!=null&&(E2[o].style.opacity=n),j1&&F1[o]&&(F1[o].style.opacity=n)}let u5,P5,e3,R3={focus:!0};function LH(o){if(o!=e3){let n=o==null,d=o5.alpha!=1;_.forEach((l,c)=>{if(t==1||c>0){let v=n||c==0||c==o;l._focus=n?null:v,d&&tH(c,v?1:o5.alpha)}}),e3=o,d&&k3()}}j1&&g3&&s2(W8,u1,o=>{$._lock||(Y5(o),e3!=null&&a5(null,R3,!0,U1.setSeries))});function M5(o,n,d){let l=w[n];d&&(o=o/c1-(l.ori==1?K1:S1));let c=J;l.ori==1&&(c=P,o=c-o),l.dir==-1&&(o=c-o);let v=l._min,Z=l._max,f=o/c,S=v+(Z-v)*f,O=l.distr;return O==3?i0(10,S):O==4?UV(S,l.asinh):O==100?l.bwd(S):S}function rH(o,n){let d=M5(o,F,n);return t5(d,C[0],Y1,J1)}V.valToIdx=o=>t5(o,C[0]),V.posToIdx=rH,V.posToVal=M5,V.valToPos=(o,n,d)=>w[n].ori==0?L(o,w[n],d?x2:J,d?S2:0):r(o,w[n],d?q2:P,d?F2:0),V.setCursor=(o,n,d)=>{w1=o.left,R1=o.top,C3(null,n,d)};function s6(o,n){T1(B3,t0,y1.left=o),T1(B3,Q0,y1.width=n)}function d6(o,n){T1(B3,"top",y1.top=o),T1(B3,j0,y1.height=n)}let v0=y.ori==0?s6:d6,h0=y.ori==1?s6:d6;function iH(){if(j1&&V1.live)for(let o=t==2?1:0;o<_.length;o++){if(o==0&&R2)continue;let n=V1.values[o],d=0;for(let l in n)r5[o][d++].firstChild.nodeValue=n[l]}}function F4(o,n){if(o!=null&&(o.idxs?o.idxs.forEach((d,l)=>{h1[l]=d}):jV(o.idx)||h1.fill(o.idx),V1.idx=h1[0]),j1&&V1.live){for(let d=0;d<_.length;d++)(d>0||t==1&&!R2)&&oH(d,h1[d]);iH()}D2=!1,n!==!1&&H2("setLegend")}V.setLegend=F4;function oH(o,n){let d=_[o],l=o==0&&e1==2?X2:C[o],c;R2?c=d.values(V,o,n)??k5:(c=d.value(V,n==null?null:l[n],o,n),c=c==null?k5:{_:c}),V1.values[o]=c}function C3(o,n,d){M6=w1,n6=R1,[w1,R1]=$.move(V,w1,R1),$.left=w1,$.top=R1,n2&&(b3&&A5(b3,q1(w1),0,J,P),O3&&A5(O3,0,q1(R1),J,P));let l,c=Y1>J1;u5=g1,P5=null;let v=y.ori==0?J:P,Z=y.ori==1?J:P;if(w1<0||L2==0||c){l=$.idx=null;for(let f=0;f<_.length;f++){let S=E2[f];S!=null&&A5(S,-10,-10,J,P)}g3&&a5(null,R3,!0,o==null&&U1.setSeries),V1.live&&(h1.fill(l),D2=!0)}else{let f,S,O;t==1&&(f=y.ori==0?w1:R1,S=M5(f,F),l=$.idx=t5(S,C[0],Y1,J1),O=I(C[0][l],y,v,0));let T=-10,B=-10,K=0,p1=0,m1=!0,t1="",Q="";for(let N=t==2?1:0;N<_.length;N++){let k1=_[N],E1=h1[N],V2=E1==null?null:t==1?C[N][E1]:C[N][1][E1],x1=$.dataIdx(V,N,l,S),I1=x1==null?null:t==1?C[N][x1]:C[N][1][x1];if(D2=D2||I1!=V2||x1!=E1,h1[N]=x1,N>0&&k1.show){let _2=x1==null?-10:x1==l?O:I(t==1?C[0][x1]:C[N][0][x1],y,v,0),d2=I1==null?-10:j(I1,t==1?w[k1.scale]:w[k1.facets[1].scale],Z,0);if(g3&&I1!=null){let I2=y.ori==1?w1:R1,Y2=X1(o5.dist(V,N,x1,d2,I2));if(Y2<u5){let n5=o5.bias;if(n5!=0){let w2=M5(I2,k1.scale),$2=I1>=0?1:-1,J2=w2>=0?1:-1;J2==$2&&(J2==1?n5==1?I1>=w2:I1<=w2:n5==1?I1<=w2:I1>=w2)&&(u5=Y2,P5=N)}else u5=Y2,P5=N}}if(D2||f3){let I2,Y2;y.ori==0?(I2=_2,Y2=d2):(I2=d2,Y2=_2);let n5,w2,$2,J2,s5,l2,y2=!0,H3=i2.bbox;if(H3!=null){y2=!1;let m2=H3(V,N);$2=m2.left,J2=m2.top,n5=m2.width,w2=m2.height}else $2=I2,J2=Y2,n5=w2=i2.size(V,N);if(l2=i2.fill(V,N),s5=i2.stroke(V,N),f3)N==P5&&u5<=o5.prox&&(T=$2,B=J2,K=n5,p1=w2,m1=y2,t1=l2,Q=s5);else{let m2=E2[N];m2!=null&&(S3[N]=$2,_3[N]=J2,q8(m2,n5,w2,y2),j8(m2,l2,s5),A5(m2,j2($2),j2(J2),J,P))}}}}if(f3){let N=o5.prox,k1=e3==null?u5<=N:u5>N||P5!=e3;if(D2||k1){let E1=E2[0];E1!=null&&(S3[0]=T,_3[0]=B,q8(E1,K,p1,m1),j8(E1,t1,Q),A5(E1,j2(T),j2(B),J,P))}}}if(y1.show&&O5)if(o!=null){let[f,S]=U1.scales,[O,T]=U1.match,[B,K]=o.cursor.sync.scales,p1=o.cursor.drag;if(e2=p1._x,C2=p1._y,e2||C2){let{left:m1,top:t1,width:Q,height:N}=o.select,k1=o.scales[B].ori,E1=o.posToVal,V2,x1,I1,_2,d2,I2=f!=null&&O(f,B),Y2=S!=null&&T(S,K);I2&&e2?(k1==0?(V2=m1,x1=Q):(V2=t1,x1=N),I1=w[f],_2=I(E1(V2,B),I1,v,0),d2=I(E1(V2+x1,B),I1,v,0),v0(L5(_2,d2),X1(d2-_2))):v0(0,v),Y2&&C2?(k1==1?(V2=m1,x1=Q):(V2=t1,x1=N),I1=w[S],_2=j(E1(V2,K),I1,Z,0),d2=j(E1(V2+x1,K),I1,Z,0),h0(L5(_2,d2),X1(d2-_2))):h0(0,Z)}else I4()}else{let f=X1(M6-o6),S=X1(n6-a6);if(y.ori==1){let K=f;f=S,S=K}e2=r2.x&&f>=r2.dist,C2=r2.y&&S>=r2.dist;let O=r2.uni;O!=null?e2&&C2&&(e2=f>=O,C2=S>=O,!e2&&!C2&&(S>f?C2=!0:e2=!0)):r2.x&&r2.y&&(e2||C2)&&(e2=C2=!0);let T,B;e2&&(y.ori==0?(T=T3,B=w1):(T=P3,B=R1),v0(L5(T,B),X1(B-T)),C2||h0(0,Z)),C2&&(y.ori==1?(T=T3,B=w1):(T=P3,B=R1),h0(L5(T,B),X1(B-T)),e2||v0(0,v)),!e2&&!C2&&(v0(0,0),h0(0,0))}if(r2._x=e2,r2._y=C2,o==null){if(d){if(g6!=null){let[f,S]=U1.scales;U1.values[0]=f!=null?M5(y.ori==0?w1:R1,f):null,U1.values[1]=S!=null?M5(y.ori==1?w1:R1,S):null}Z0(A9,V,w1,R1,J,P,l)}if(g3){let f=d&&U1.setSeries,S=o5.prox;e3==null?u5<=S&&a5(P5,R3,!0,f):u5>S?a5(null,R3,!0,f):P5!=e3&&a5(P5,R3,!0,f)}}D2&&(V1.idx=l,F4()),n!==!1&&H2("setCursor")}let B5=null;Object.defineProperty(V,"rect",{get(){return B5==null&&x0(!1),B5}});function x0(o=!1){o?B5=null:(B5=g.getBoundingClientRect(),H2("syncRect",B5))}function l6(o,n,d,l,c,v,Z){$._lock||O5&&o!=null&&o.movementX==0&&o.movementY==0||(D4(o,n,d,l,c,v,Z,!1,o!=null),o!=null?C3(null,!0,!0):C3(n,!0,!1))}function D4(o,n,d,l,c,v,Z,f,S){if(B5==null&&x0(!1),Y5(o),o!=null)d=o.clientX-B5.left,l=o.clientY-B5.top;else{if(d<0||l<0){w1=-10,R1=-10;return}let[O,T]=U1.scales,B=n.cursor.sync,[K,p1]=B.values,[m1,t1]=B.scales,[Q,N]=U1.match,k1=n.axes[0].side%2==1,E1=y.ori==0?J:P,V2=y.ori==1?J:P,x1=k1?v:c,I1=k1?c:v,_2=k1?l:d,d2=k1?d:l;if(m1!=null?d=Q(O,m1)?a(K,w[O],E1,0):-10:d=E1*(_2/x1),t1!=null?l=N(T,t1)?a(p1,w[T],V2,0):-10:l=V2*(d2/I1),y.ori==1){let I2=d;d=l,l=I2}}S&&(n==null||n.cursor.event.type==A9)&&((d<=1||d>=J-1)&&(d=s3(d,J)),(l<=1||l>=P-1)&&(l=s3(l,P))),f?(o6=d,a6=l,[T3,P3]=$.move(V,d,l)):(w1=d,R1=l)}let E4={width:0,height:0,left:0,top:0};function I4(){M7(E4,!1)}let m6,A6,p6,c6;function u6(o,n,d,l,c,v,Z){O5=!0,e2=C2=r2._x=r2._y=!1,D4(o,n,d,l,c,v,Z,!0,!1),o!=null&&(s2(p9,x9,v6,!1),Z0($8,V,T3,P3,J,P,null));let{left:f,top:S,width:O,height:T}=y1;m6=f,A6=S,p6=O,c6=T}function v6(o,n,d,l,c,v,Z){O5=r2._x=r2._y=!1,D4(o,n,d,l,c,v,Z,!1,!0);let{left:f,top:S,width:O,height:T}=y1,B=O>0||T>0,K=m6!=f||A6!=S||p6!=O||c6!=T;if(B&&K&&M7(y1),r2.setScale&&B&&K){let p1=f,m1=O,t1=S,Q=T;if(y.ori==1&&(p1=S,m1=T,t1=f,Q=O),e2&&T5(F,M5(p1,F),M5(p1+m1,F)),C2)for(let N in w){let k1=w[N];N!=F&&k1.from==null&&k1.min!=g1&&T5(N,M5(t1+Q,N),M5(t1,N))}I4()}else $.lock&&($._lock=!$._lock,C3(n,!0,o!=null));o!=null&&(h3(p9,x9),Z0(p9,V,w1,R1,J,P,null))}function aH(o,n,d,l,c,v,Z){if($._lock)return;Y5(o);let f=O5;if(O5){let S=!0,O=!0,T=10,B,K;y.ori==0?(B=e2,K=C2):(B=C2,K=e2),B&&K&&(S=w1<=T||w1>=J-T,O=R1<=T||R1>=P-T),B&&S&&(w1=w1<T3?0:J),K&&O&&(R1=R1<P3?0:P),C3(null,!0,!0),O5=!1}w1=-10,R1=-10,h1.fill(null),C3(null,!0,!0),f&&(O5=f)}function h6(o,n,d,l,c,v,Z){$._lock||(Y5(o),x4(),I4(),o!=null&&Z0(U8,V,w1,R1,J,P,null))}function x6(){z.forEach(ML),h4(V.width,V.height,!0)}m3(z7,r0,x6);let F3={};F3.mousedown=u6,F3.mousemove=l6,F3.mouseup=v6,F3.dblclick=h6,F3.setSeries=(o,n,d,l)=>{let c=U1.match[2];d=c(V,n,d),d!=-1&&a5(d,l,!0,!1)},n2&&(s2($8,g,u6),s2(A9,g,l6),s2(N8,g,o=>{Y5(o),x0(!1)}),s2(W8,g,aH),s2(U8,g,h6),k9.add(V),V.syncRect=x0);let n7=V.hooks=e.hooks||{};function H2(o,n,d){T4?u0.push([o,n,d]):o in n7&&n7[o].forEach(l=>{l.call(null,V,n,d)})}(e.plugins||[]).forEach(o=>{for(let n in o.hooks)n7[n]=(n7[n]||[]).concat(o.hooks[n])});let Z6=(o,n,d)=>d,U1=Q1({key:null,setSeries:!1,filters:{pub:Ce,sub:Ce},scales:[F,_[1]?_[1].scale:null],match:[He,He,Z6],values:[null,null]},$.sync);U1.match.length==2&&U1.match.push(Z6),$.sync=U1;let g6=U1.key,$4=Ye(g6);function Z0(o,n,d,l,c,v,Z){U1.filters.pub(o,n,d,l,c,v,Z)&&$4.pub(o,n,d,l,c,v,Z)}$4.sub(V);function MH(o,n,d,l,c,v,Z){U1.filters.sub(o,n,d,l,c,v,Z)&&F3[o](null,n,d,l,c,v,Z)}V.pub=MH;function nH(){$4.unsub(V),k9.delete(V),Q5.clear(),f9(z7,r0,x6),s.remove(),u1?.remove(),H2("destroy")}V.destroy=nH;function N4(){H2("init",e,C),e6(C||e.data,!1),G[F]?P4(F,G[F]):x4(),t7=y1.show&&(y1.width>0||y1.height>0),X5=D2=!0,h4(e.width,e.height)}return _.forEach(Y9),z.forEach(WC),H?H instanceof HTMLElement?(H.appendChild(s),N4()):H(V,N4):N4(),V}t2.assign=Q1;t2.fmtNum=F9;t2.rangeNum=Q7;t2.rangeLog=q7;t2.rangeAsinh=B9;t2.orient=p3;t2.pxRatio=c1;t2.join=Ct;t2.fmtDate=E9,t2.tzDate=st;t2.sync=Ye;{t2.addGap=jt,t2.clipGaps=J7;let e=t2.paths={points:tC};e.linear=rC,e.stepped=Xt,e.bars=Yt,e.spline=eL}var V4={hour:["day","time","time"],day:["month","weekday","dayOfMonth"],month:["year","month","shortMonth"]},nL={month:"day",day:"hour"},sL=240,MC=()=>Object.hasOwn(V4,L1("step"))?L1("step"):"day",c3=class extends s1{constructor(){super(...arguments);this.meter="";this.unit=null;this.pointed=null;this.bars=new i1(this,"meters/chart",{fields:()=>({meter:this.meter,step:MC(),day:L1("day")})});this.resizes=new ResizeObserver(()=>this.draw())}connectedCallback(){super.connectedCallback(),this.resizes.observe(this),this.stopListening=b.listen(H=>{H==="theme"&&requestAnimationFrame(()=>this.draw())})}disconnectedCallback(){super.disconnectedCallback(),this.resizes.disconnect(),this.stopListening?.(),this.plot?.destroy()}updated(){this.bars.value!==this.drawn&&this.draw()}render(){let H=t=>p`<button
      type="button"
      aria-pressed=${t===MC()}
      @click=${()=>k2({step:t})}
    >${i(`chart.${t}`)}</button>`,V=p`<div class="segments" role="group" aria-label=${i("chart.title")}>
      ${Object.keys(V4).map(H)}
    </div>`;return c2(i("chart.title"),b1(this.bars,t=>this.content(t)),V)}content({step:H,starts:V,bars:t,earlier:L,later:r}){let[a,M]=V4[H],s=R=>R?()=>k2({day:R}):void 0,A=t.map((R,_)=>({...R,start:V[_]??0})),m=R=>g5(D1(R.use,this.unit),R.estimated),u=R=>g5(a3(R.cost),R.estimated),x=A[this.pointed??-1],g=t.every(R=>R.use===null),k=g?i("chart.none"):t.some(dL)?i("chart.estimated"):"",D=x?[Z1(x.start,M),m(x),x.cost!==null&&u(x)]:[k];return p`<div class="pager">
        ${M3(i("chart.earlier"),l7,s(L))}
        <span class="strong" role="status">${Z1(V[0]??null,a)}</span>
        ${M3(i("chart.later"),D3,s(r))}
      </div>
      <div class="plot" role="img" aria-label=${i("chart.title")} @click=${this.zoom}></div>
      <p class="muted readout">${D.filter(Boolean).join(" · ")}</p>
      <details>
        <summary>${i("chart.figures")}</summary>
        ${g?h:z1({label:i("chart.figures"),rows:A,columns:[{label:i("chart.period"),cell:({start:R})=>Z1(R,M),look:"lead"},{label:i("statement.use"),cell:m,look:"number"},{label:i("statement.cost"),cell:u,look:"number"}]})}
      </details>`}zoom(H){let{step:V="hour",starts:t=[],bars:L=[]}=this.drawn??{},[r,a]=[nL[V],this.pointed??-1];r&&L[a]&&H.pointerType==="mouse"&&m5(n1(F5(),{id:this.meter,step:r,day:b2(t[a])}))}draw(){let H=this.querySelector(".plot");if(this.plot?.destroy(),this.plot=void 0,this.drawn=this.bars.value,!H||!this.drawn)return;let{starts:V,bars:t}=this.drawn,L=M=>V.map((s,A)=>t[A]?.estimated===M?t[A].use:null),r=[[...V.keys()],L(!1),L(!0)],a=lL(H,this.drawn,M=>{this.pointed=M});this.plot=new t2(a,r,H)}};E([a2()],c3.prototype,"meter",2),E([a2({attribute:!1})],c3.prototype,"unit",2),E([_1()],c3.prototype,"pointed",2),c3=E([d1("fieldlink-chart")],c3);var dL=({use:e,estimated:C})=>C&&e!==null;function lL(e,{step:C,starts:H},V){let t=getComputedStyle(e),L=M=>t.getPropertyValue(M),r={stroke:L("--secondary-text-color"),font:`12px ${t.fontFamily}`},a=M=>({alpha:M,fill:L("--primary-color"),width:0,points:{show:!1},paths:t2.paths.bars?.({size:[.72,48],radius:[.12,0]})});return{width:e.clientWidth,height:sL,legend:{show:!1},cursor:{y:!1,points:{show:!1},drag:{x:!1}},hooks:{setCursor:[({cursor:M})=>V(M.idx??null)]},scales:{x:{time:!1,range:[-.5,H.length-.5]},y:{range:(M,s,A)=>[Math.min(0,s),A>0?A*1.1:1]}},series:[{},a(1),a(.5)],axes:[{...r,size:28,space:C==="day"?24:56,incrs:[1,2,3,4,6,12],grid:{show:!1},ticks:{show:!1},values:(M,s)=>s.map(A=>Z1(H[A]??null,V4[C][2]))},{...r,size:52,grid:{stroke:L("--divider-color"),width:1},ticks:{show:!1},values:(M,s)=>s.map(A=>z3(A))}]}}var mL=4,t4=class{constructor(C,H){this.seen=C;this.renew=H}async send(C){try{return await C(this.seen)}catch(H){let{code:V,message:t}=M1.of(H);if(V!=="meter_edited_meanwhile")throw H;let[L,r]=await this.renew();throw this.seen=L,new M1(`${t} ${r}`,V)}}};function J0(e){return new t4(e,async()=>{let C=await b.read("meters/get",{meter:e.id}),H=({sort:L,id:r,withdrawn:a})=>`${L} ${r} ${!a}`,V=new Set(e.history.map(H)),t=C.history.filter(L=>!V.has(H(L))).map(({label:L,withdrawn:r})=>r?i("meters.was_undone",{entry:L}):L);return[C,t.length?i("meters.news",{entries:t.join("; ")}):""]})}var e7=({id:e,revision:C})=>({meter:e,revision:C});function AL(e){let C=new Map(e.toReversed().map(({price:t,name:L})=>[t,L])),[H=null]=C.keys();if(C.size<2)return H===null?h:p`<p>${i("prices.present",{price:z3(H)})}</p>`;let V=[...C].slice(0,mL).map(([t,L])=>`${z3(t)} (${L})`);return Y(i("prices.differ",{prices:V.join("; ")}),"warning")}function L4(e){let C=new Set(e.map(({id:a})=>a)),H=new t4(e,async()=>[(await b.read("meters/list")).meters.filter(({id:M})=>C.has(M)),""]),[V,...t]=e,L=Q3(V?.unit??null),r=(a,M)=>p`<div class="pair">
    ${a.input(`price_${M}`,i(`prices.price_${M}`),{type:"decimal"})}
    ${a.input(`hours_${M}`,i(`prices.hours_${M}`))}
  </div>`;return O1({title:t.length?i("prices.set_many",{count:t.length+1}):i("prices.set"),body:({form:a})=>p`${AL(H.seen)}
      ${a.input("price",i("prices.price",{unit:L,currency:b.hass.config.currency}),{type:"decimal",required:!0})}
      ${a.input("price_from",i("prices.from"),{type:"date",hint:i("prices.from_hint")})}
      <details>
        <summary>${i("prices.zones")}</summary>
        <p class="muted">${i("prices.zones_hint")}</p>
        ${r(a,2)} ${r(a,3)}
      </details>`,action:i("common.save"),submit:async a=>{await H.send(M=>{let s=Object.fromEntries(M.map(({id:A,revision:m})=>[A,m??0]));return b.change("meters/set_price",{...a.all(),revisions:s})}),H5(i("common.saved"))}})}function nC(e,C,H,V){let t=J0(C),L;return O1({title:e,body:({form:r})=>p`${H(r,Q3(C.unit))}
    ${L?Y(i("corrections.too_much",{amount:L}),"warning"):h}`,action:()=>i(L?"corrections.save_anyway":"common.save"),onInput:()=>{L=void 0},submit:async r=>{let a={...r.all(),confirm:!!L};try{return await t.send(M=>V(M,{...a,...e7(M)}))}catch(M){let s=M1.of(M);if(s.code!=="meter_books_too_much")throw s;return L=s.facts.amount,S5}}})}function sC(e){let C={type:"datetime-local",required:!0},[H,V]=[`${b2()}T00:00`,G3()];return nC(i("corrections.correct"),e,(t,L)=>p`<p class="muted">${i("corrections.correct_text")}</p>
      ${t.input("start",i("corrections.start"),{...C,value:H})}
      ${t.input("end",i("corrections.end"),{...C,value:V})}
      ${t.input("amount",i("corrections.amount",{unit:L}),{type:"decimal",required:!0})}`,({last_correction:t},L)=>b.change("meters/correct",{...L,last_correction:t}))}function dC(e){let C=G3();return nC(i("corrections.add_reading"),e,(H,V)=>p`<p class="muted">${i("corrections.reading_text")}</p>
      ${H.input("reading",i("corrections.reading",{unit:V}),{type:"decimal",required:!0})}
      ${H.input("at",i("corrections.read_at"),{type:"datetime-local",required:!0,value:C})}`,(H,V)=>b.change("meters/add_reading",V))}function lC(e){let C=J0(e),H=["account","serial","verify_by"];return O1({title:i("meters.edit_details"),body:({form:V})=>H.map(t=>V.input(t,i(`meters.${t}`),{value:e[t]??"",type:t==="verify_by"?"date":"text"})),action:i("common.save"),submit:V=>C.send(t=>{let L=a=>V.text(a)===(e[a]??"")?t[a]??"":V.text(a),r=Object.fromEntries(H.map(a=>[a,L(a)]));return b.change("meters/edit_details",{...r,...e7(t)})})})}function mC(e,C){let H=J0(e),V=!!C.withdrawn,t={sort:C.sort,item:C.id,holds:V};return u2(i(V?"meters.ask_restore":"meters.ask_undo"),i("meters.review_text",{entry:C.label}),i(V?"meters.restore":"meters.undo"),()=>H.send(L=>b.change("meters/review",{...t,...e7(L)})))}function AC(e){let C=J0(e),H=G3(),V,t=0;return O1({title:i("exchange.title"),body:({form:L})=>p`${pL(L,e,H)}
    ${V?cL(V.preview,e):h}`,action:()=>i(V?V.preview.is_unusual?"exchange.book_anyway":"exchange.book":"exchange.preview"),onInput:()=>{V=void 0,t+=1},submit:L=>C.send(async r=>{let a=V;if(V=void 0,a)return await b.change("meters/exchange",{...a.told,confirm:a.preview.is_unusual}),H5(i("exchange.done"));let[M,s]=[{...L.all(),...e7(r)},t],A=await b.change("meters/preview_exchange",M);return s===t&&(V={preview:A,told:M}),S5})})}function pL(e,C,H){let V=Q3(C.unit),t=C.weight_field,L=i("exchange.same_hint");return p`
    ${e.input("at",i("exchange.at"),{type:"datetime-local",required:!0,value:H})}
    <div class="pair">
      ${e.input("final_reading",i("exchange.final_reading",{unit:V}),{type:"decimal"})}
      ${e.input("first_reading",i("exchange.first_reading",{unit:V}),{type:"decimal",required:!0})}
    </div>
    ${e.input("serial",i("exchange.serial"))}
    ${t?e.input("weight",i(`exchange.${t}`),{type:"decimal",hint:L}):h}
    ${C.has_transmitter?e.input("transmitter",i("exchange.transmitter"),{hint:L}):h}`}function cL(e,{unit:C,weight_field:H}){let{counted_reading:V}=e,t=H&&!e.added_use&&V!==null&&V!==e.old.final_reading;return p`<section class="preview" role="status" aria-label=${i("exchange.will_be_booked")}>
    <h3>${i("exchange.will_be_booked")}</h3>
    ${f5([[i("exchange.at"),Z1(e.new.since)],[i("exchange.counted"),V!==null&&D1(V,C)],[i("exchange.old_ends"),D1(e.old.final_reading,C)],[i("exchange.new_begins"),D1(e.new.first_reading,C)],[i("exchange.added_use"),D1(e.added_use,C)]])}
    ${t?p`<p class="muted">${i("exchange.left_out")}</p>`:h}
    ${e.is_retold?Y(i("exchange.retold"),"warning"):h}
    ${e.is_unusual?Y(i("exchange.unusual"),"warning"):h}
  </section>`}var uL={continuous_flow:"bad",no_flow:"bad",stopped:"bad",verify:"warning"},vL=["replaced","corrected"],r4=({warnings:e})=>e.map(C=>G1(i(`warnings.${C}`),uL[C])),i4=(e,C)=>e.map(H=>G1(C.remarks[H]??"",vL.includes(H)?"plain":"warning"));function o4(e){return[...new Set(e.flatMap(({area:H})=>H??[]))].sort($5).map(H=>({id:H,name:H}))}var hL=["exchange","price","correction","reading"],a4=class extends s1{constructor(){super(...arguments);this.meterId=L1("id");this.meter=new i1(this,"meters/get",{fields:()=>({meter:this.meterId}),topics:["entries"],every:15,rest:1})}render(){let{value:H}=this.meter,V=`${G2}#config_entry=${H?.entry_id}`,t=H&&N1(i("common.settings"),V,{icon:P6});return p`${$1(H?.name??i("meters.meter"),t,W2("meters"))}
    ${b1(this.meter,xL)}`}};a4=E([d1("fieldlink-meter")],a4);function xL(e){let{unit:C,history:H}=e,V=(r,a)=>{let M=H.filter(({type:A})=>a(A)),s=({sort:A,id:m})=>`${A}${m}`;return M.length?p`<ul class="list">${A2(M,s,A=>gL(A,e))}</ul>`:p`<p class="muted">${i(r)}</p>`},t=(r,a,M=E3)=>W(i(r),a,{icon:M}),L=e.last_contact;return p`
    <div class="card">
      <div class="figures">${f5([[i("meters.reading"),D1(e.reading,C)],[i("meters.this_month"),D1(e.this_month,C)],[i("meters.last_month"),D1(e.last_month,C)],[i("meters.last_contact"),p`<span title=${Z1(L)}>${I5(L)}</span>`]])}</div>
      <div class="heading">
        ${f5([[i("meters.kind"),e.kinds[e.kind??""]],[i("meters.area"),e.area],[i("meters.account"),e.account],[i("meters.serial"),e.serial],[i("meters.verify_by"),e.verify_by&&U2(e.verify_by)]])}
        <div class="actions">
          ${r4(e)} ${t("meters.edit_details",()=>lC(e),W6)}
        </div>
      </div>
    </div>
    <fieldlink-chart .meter=${e.id} .unit=${C}></fieldlink-chart>
    ${c2(i("exchange.succession"),p`${ZL(e)} ${V("exchange.none",r=>r==="exchange")}`,t("exchange.title",()=>AC(e),z6))}
    <div class="halves">
      ${c2(i("prices.title"),V("prices.none",r=>r==="price"),t("prices.set",()=>L4([e])))}
      ${c2(i("corrections.title"),V("corrections.none",r=>r==="correction"||r==="reading"),[t("corrections.correct",()=>sC(e)),t("corrections.add_reading",()=>dC(e))])}
    </div>
    ${c2(i("meters.other_entries"),V("meters.no_other_entries",r=>!hL.includes(r)))}`}function ZL({succession:e,unit:C}){let H=({until:V})=>V?Z1(V):i("exchange.in_use");return z1({label:i("exchange.succession"),rows:e.toReversed(),columns:[{label:i("meters.serial"),cell:({serial:V})=>V??E5},{label:i("exchange.since"),cell:({since:V})=>Z1(V)},{label:i("exchange.until"),cell:H},{label:i("exchange.first"),cell:V=>D1(V.first_reading,C),look:"number"},{label:i("exchange.final"),cell:V=>D1(V.final_reading,C),look:"number"}]})}function gL(e,C){let{label:H,entered:V,withdrawn:t}=e,L=([a,M])=>[a,M&&Z1(M)].filter(Boolean).join(", "),r=[L(V),t&&i("meters.undone",{by:L(t)})];return p`<li>
    <span class="text">
      ${t?p`<s>${H}</s>`:H}<small>${r.filter(Boolean).join(" · ")}</small>
    </span>
    ${W(i(t?"meters.restore":"meters.undo"),()=>mC(C,e),{of:H})}
  </li>`}var fL=60,pC=new Map([["reading",e=>e.reading],["contact",e=>e.last_contact],["use",e=>e.this_month],["cost",e=>e.present?.cost],["last_use",e=>e.last_month],["last_cost",e=>e.last?.cost],["remarks",e=>e.warnings.length+e.remarks.length]]),cC=()=>N1(i("sheets.import"),n1("meters/import"),{icon:p7}),M4=class extends s1{constructor(){super(...arguments);this.selection=new C0(this);this.list=new i1(this,"meters/list",{topics:["entries"],every:15,rest:3});this.months=new i1(this,"meters/months",{topics:["entries"],every:15,rest:3})}render(){let H=()=>U0(i("sheets.export"),"sheets/export","meters"),V=n1("meters/statement",C5("area")),t=p`${cC()} ${W(i("sheets.export"),H,{icon:N2})}
    ${N1(i("statement.title"),V,{icon:B6,kind:"primary"})}`;return p`${$1(i("pages.meters"),this.list.value?.meters.length?t:h)}
      <div class="card">
        ${b1(this.list,L=>L.meters.length?this.content(L):kL())}
      </div>`}content(H){let V=_L(this.rows(H)),[t,L]=N5(V,fL,J3(),e0),a=H.meters.some(({area:m})=>m)&&!pC.has(n4()),M=yL(H,!a),{failure:s}=this.months,A=p`<p class="muted" role="status">${i("meters.total",{count:V.length})}</p>
      ${z1({label:i("pages.meters"),rows:t,columns:M,key:({id:m})=>m,group:a?({area:m})=>m??i("meters.no_area"):void 0,sorting:{by:n4()||"name",isFalling:z9(),onSort:SL},ticks:{selection:this.selection,nameOf:({name:m})=>m}})}
      ${L}`;return p`${wL(H,M)} ${s?Y(s.message):h}
      ${V.length?A:W1(f0,i("common.nothing_found"))} ${this.bar(V)}`}rows({meters:H,kinds:V}){let{text:t,area:L,kind:r,remarks:a}=C5("text","area","kind","remarks");return P7(H,t,s=>[s.name,s.area,s.account,s.serial,V[s.kind??""]??""]).filter(s=>(!L||s.area===L)&&(!r||s.kind===r)).map(s=>{let[A,m]=this.months.value?.[s.id]??[];return{...s,last:A,present:m,remarks:m?.remarks??[]}}).filter(s=>!a||s.warnings.length||s.remarks.length)}bar(H){let{selection:V}=this,t=this.list.value?.meters.filter(({id:M})=>V.ids.has(M))??[],L=async()=>{await L4(t)&&V.clear()},r=H.map(({id:M})=>M);V.keepOnly(r);let a=W(i("prices.set"),L,{kind:"primary"});return V.bar(r.length,()=>V.replace(r),a)}};M4=E([d1("fieldlink-meters")],M4);var n4=()=>L1("sort").replace(/^-/,""),z9=()=>L1("sort").startsWith("-");function SL(e){let H=e===(n4()||"name")?!z9():e!=="name"&&e!=="contact";k2({sort:H?`-${e}`:e,page:""})}function _L(e){let C=pC.get(n4()),H=z9()?-1:1,V=(L,r)=>+!L.area-+!r.area||$5(L.area??"",r.area??"")||$5(L.name,r.name);if(!C)return e.sort((L,r)=>H*V(L,r));let t=L=>C(L)??Number.MIN_SAFE_INTEGER;return e.sort((L,r)=>H*(t(L)-t(r))||V(L,r))}function wL({meters:e,kinds:C},H){if(e.length<2)return h;let V=o4(e),t=Object.entries(C).filter(([r])=>e.some(({kind:a})=>a===r)).map(([r,a])=>({id:r,name:a})),L=H.flatMap(({sort:r="",label:a})=>[{id:`-${r}`,name:`${a} ↓`},{id:r,name:`${a} ↑`}]);return p`<div class="filters">
    ${M2("text",i("common.search"),{hint:i("meters.search_hint")})}
    ${V.length>1||L1("area")?g2("area",i("meters.area"),i("common.all"),V):h}
    ${t.length>1||L1("kind")?g2("kind",i("meters.kind"),i("common.all"),t):h}
    <div class="phone-only">${g2("sort",i("meters.sort"),i("meters.area"),L)}</div>
    ${Y3("remarks",i("meters.with_remarks"))}
  </div>`}function yL(e,C){let H=({id:r,name:a,area:M,account:s,revision:A})=>p`
    <a href=${A===null?G2:n1("meters/meter",{id:r})}>${a}</a>
    <small>${[C&&M,s].filter(Boolean).join(" · ")}</small>`,V=(r,a,M)=>({sort:r,label:a,cell:M,look:"number"}),t=({last_contact:r})=>p`<span title=${Z1(r)}>${I5(r)}</span>`,L=(r,a)=>g5(a,!!r.last?.estimated);return[{sort:"name",label:i("meters.meter"),cell:H,look:"lead"},V("reading",i("meters.reading"),r=>D1(r.reading,r.unit)),V("contact",i("meters.last_contact"),t),V("use",i("meters.this_month"),r=>D1(r.this_month,r.unit)),V("cost",i("meters.cost_this_month"),r=>r.present&&a3(r.present.cost)),V("last_use",i("meters.last_month"),r=>L(r,D1(r.last_month,r.unit))),V("last_cost",i("meters.cost_last_month"),r=>r.last&&L(r,a3(r.last.cost))),{sort:"remarks",label:i("meters.remarks"),cell:r=>[...r4(r),...i4(r.remarks,e)],look:"wide"}]}function kL(){let e=N1(i("common.open_settings"),G2,{kind:"primary"});return W1(f0,i("meters.none"),i("meters.none_advice"),[cC(),e])}var bL=60,uC=1800;function l4(e){let[C=0,H=0]=b2().split("-").map(Number),V=(t,L)=>new Date(Date.UTC(C,H-1-e+t,L)).toISOString().slice(0,10);return{start:V(0,1),end:V(1,0)}}var d4=()=>({start:L1("start")||l4(1).start,end:L1("end")||l4(1).end}),s4=class extends s1{constructor(){super(...arguments);this.list=new i1(this,"meters/list",{every:uC});this.statement=new i1(this,"meters/statement",{fields:()=>this.asked,every:uC})}get asked(){return{...d4(),area:L1("area"),closed:!!L1("closed")}}render(){let{failure:H,isCurrent:V}=this.statement,t=o4(this.list.value?.meters??[]),{start:L,end:r}=d4(),a=["start","end"].some(s=>H?.fields.includes(s)),M=V?b1(this.statement,s=>this.content(s)):p`<p class="loading" role="status">${i("common.loading")}</p>`;return p`${$1(i("statement.title"),h,W2("meters"))}
      <div class="card">
        <div class="filters">
          ${M2("start",i("common.first_day"),{type:"date",usual:L,failure:H})}
          ${M2("end",i("common.last_day"),{type:"date",usual:r,failure:H})}
          ${t.length>1||L1("area")?g2("area",i("meters.area"),i("common.all"),t):h}
          ${W(i("meters.last_month"),()=>k2(l4(1)),{kind:"quiet"})}
          ${W(i("meters.this_month"),()=>k2(l4(0)),{kind:"quiet"})}
        </div>
        ${a?h:M}
      </div>`}content(H){let{stage:V}=H,t=(x,g)=>$5(x.area??"",g.area??"")||$5(x.name,g.name),L=H.meters.toSorted(t),[r,a]=N5(L,bL,J3(),e0),M=W(i("statement.close"),()=>this.close(H),{icon:A7}),s=(x,g)=>({label:x,cell:k=>D1(g(k),k.unit),look:"number"}),A=x=>W(i(x?"statement.show_closed":"statement.show_open"),()=>k2({closed:x})),m={closed:Y(i("statement.closed"),"good"),closed_before:Y(i("statement.closed_before"),"plain")},u={running:h,ended:M,closed_before:A("1"),closed:A("")};return p`${V==="closed"||V==="closed_before"?m[V]:h}
      <div class="heading">
        ${vC(H.totals,H)}
        <div class="actions">${d9(H)} ${u[V]}</div>
      </div>
      ${z1({label:i("statement.title"),rows:r,group:L.some(({area:x})=>x)?({area:x})=>x??i("meters.no_area"):void 0,columns:[{label:i("meters.meter"),cell:OL,look:"lead"},s(i("statement.start_reading"),x=>x.start_reading),s(i("statement.end_reading"),x=>x.end_reading),{label:i("statement.use"),cell:xC,look:"number"},{label:i("statement.cost"),cell:ZC,look:"number"},L.some(x=>x.balance!==null)&&{label:i("statement.balance"),cell:TL,look:"number"},{label:i("meters.remarks"),cell:x=>i4(x.remarks,H),look:"wide"}]})}
      ${a}
      ${L.some(x=>x.estimated)?p`<p class="muted">${i("statement.estimated")}</p>`:h}`}close(H){let[V,t]=[i("statement.ask_close"),{...this.asked,close:!0}];return O2(V,async()=>{let L=await b.read("meters/statement",{...t,dry_run:!0}),[r=""]=L.meters.map(hC).toSorted(),a={start:U2(r),end:U2(d4().end),count:L.meters.length},M=JSON.stringify(L.totals)!==JSON.stringify(H.totals);await O1({title:V,body:()=>p`<p>${i("statement.close_text",a)}</p>
          ${vC(L.totals,H)}
          ${M?Y(i("statement.close_differs"),"warning"):h}`,action:i("statement.close"),isDanger:!0,submit:async()=>{await b.change("meters/statement",t),k2({closed:"1"})}})})}};s4=E([d1("fieldlink-statement")],s4);function vC(e,{kinds:C}){let H=e.map(V=>[C[V.kind]??"",p`${xC(V)}<small>${V.cost===null?"":ZC(V)}</small>`]);return p`<div class="figures">${f5(H)}</div>`}function OL(e){let C=hC(e),H=C!==d4().start&&i("statement.since",{start:U2(C)});return p`${e.name}<small>${[e.account,H].filter(Boolean).join(" · ")}</small>`}var hC=({start:e})=>e.slice(0,10),xC=e=>g5(D1(e.use,e.unit),e.estimated),ZC=e=>g5(a3(e.cost),e.estimated),TL=e=>e.balance!==null?g5(D1(e.balance,e.unit),!!e.balance_estimated):"";var gC={alarms:[w6,"bad"],doors:[_0,"warning"],devices:[E6,"bad"],balances:[G6,"warning"],batteries:[O6,"warning"],verification:[T6,"warning"],repairs:[j6,"warning"]},PL={doors:()=>n1("doors"),meter:e=>n1("meters/meter",{id:e}),line:(e,C)=>n1("lines",{text:C}),device:j3,repairs:()=>"/config/repairs",settings:()=>G2},fC=5,C7=class extends s1{constructor(){super(...arguments);this.unfolded=[];this.concerns=new i1(this,"overview/concerns",{topics:["doors","entries"],every:2,rest:1});this.balances=new i1(this,"overview/balances",{topics:["entries"],rest:10})}render(){return p`${$1(i("pages.overview"))}
    ${b1(this.concerns,H=>this.all(H))}`}all(H){let V=[...H,...(this.balances.value??[]).map(RL)],{failure:t}=this.balances;if(!V.length){let r=i("overview.all_well_detail");return b1(this.balances,()=>p`<div class="card all-well">
          ${W1(d7,i("overview.all_well"),r)}
        </div>`)}let L=Object.keys(gC);return p`${t?Y(t.message):h}
      <div class="columns">${L.map(r=>this.section(r,V))}</div>`}section(H,V){let t=V.filter(A=>A.subject===H);if(!t.length)return h;let[L,r]=gC[H],a=this.unfolded.includes(H)||t.length<=fC,M=()=>{this.unfolded=[...this.unfolded,H]},s=i(`overview.${H}`);return p`<section class="card concerns ${r}" aria-label=${s}>
      <h2>${p2(L)}${s}${G1(`${t.length}`,r)}</h2>
      <ul class="list">${(a?t:t.slice(0,fC)).map(BL)}</ul>
      ${a?h:W(i("common.show_all",{count:t.length}),M,{kind:"quiet"})}
    </section>`}};E([_1()],C7.prototype,"unfolded",2),C7=E([d1("fieldlink-overview")],C7);function BL({title:e,place:C,id:H,detail:V,day:t,until:L}){let r=t&&t<b2()?"overview.verify_overdue":"overview.verify_by",a=[L&&i("overview.unlocked_until",{time:B7(L)}),t&&i(r,{day:U2(t)}),V];return p`<li>
    <a href=${PL[C](H??"",e)}>
      <span class="text">${e}<small>${a.filter(Boolean).join(" · ")}</small></span>
      ${p2(D3)}
    </a>
  </li>`}function RL(e){let C=i(e.amount>0?"overview.balance_more":"overview.balance_less",{amount:D1(Math.abs(e.amount),e.unit),share:Math.round(100*Math.abs(e.share)),start:Z1(e.start,"day"),end:Z1(e.end,"day")});return{subject:"balances",title:e.name,place:"meter",id:e.id,detail:C}}var FL={id:"",name:"",doors:[],schedule:"",members:0},m4=class extends s1{constructor(){super(...arguments);this.choices=new i1(this,"people/choices",{topics:["people","entries"]})}render(){let{value:H}=this.choices,V={icon:E3,kind:"primary"},t=H&&W(i("groups.add"),()=>this.edit(FL,H),V);return p`${$1(i("groups.title"),t,W2("people"))}
      <div class="card">${b1(this.choices,L=>this.list(L))}</div>`}list(H){if(!H.groups.length)return W1(s7,i("groups.none"),i("groups.none_advice"));let V=a=>z2(a.doors,H.doors).join(", ")||G1(i("standings.no_door"),"warning"),t=({schedule:a})=>z2([a],H0(H,a)),L=({id:a,members:M})=>p`<a href=${n1("people",{group:a})}>${i("people.total",{count:M})}</a>`,r=a=>p`
      ${W(i("common.edit"),()=>this.edit(a,H),{of:a.name})}
      ${W(i("common.delete"),()=>DL(a),{of:a.name,kind:"danger"})}`;return z1({label:i("groups.title"),rows:H.groups,key:({id:a})=>a,columns:[{label:i("groups.name"),cell:({name:a})=>a,look:"lead"},{label:i("pages.doors"),cell:V},{label:i("people.schedule"),cell:t},{label:i("groups.members"),cell:L},{label:i("common.actions"),cell:r,look:"actions"}]})}edit(H,V){let t=new W5(H,["name","schedule"]),L=H0(V,H.schedule),r={value:H.schedule,hint:i("groups.schedule_hint")};return O1({title:i(H.id?"groups.edit":"groups.add"),body:({form:a})=>p`
        ${a.input("name",i("groups.name"),{value:H.name,required:!0})}
        ${V.doors.length?a.ticks("doors",i("pages.doors"),V.doors,H.doors):h}
        ${a.select("schedule",i("people.schedule"),L,r)}`,action:i("common.save"),submit:async a=>{let M=I0(H.doors,a.list("doors"),V.doors),s=z2(M.removed,V.doors).join(", "),A=i("people.take_away_text",{name:H.name,rights:s});if(s&&!await u2(i("people.ask_take_away"),A,i("common.save")))return S5;let m={group:H.id||null,...t.values(a),doors:M};return b.change("people/edit_group",m).catch(u=>{let x=this.choices.value?.groups.find(({id:g})=>g===H.id);throw t.explain(M1.of(u),x,V)})}})}};m4=E([d1("fieldlink-groups")],m4);function DL({id:e,name:C,members:H}){let V=i("groups.delete_text",{count:H});return u2(i("groups.ask_delete",{name:C}),V,i("common.delete"),()=>b.change("people/remove_group",{group:e}))}var SC="fieldlink-reader",y5=class extends s1{constructor(){super(...arguments);this.readers=[];this.onCard=()=>{};this.outcome=h;this.reader=localStorage.getItem(SC)??""}connectedCallback(){super.connectedCallback(),this.stopListening=b.listen(H=>{H==="status"&&this.stopWaiting&&this.end(Y(i("common.stale")))}),this.person===void 0&&this.wait()}disconnectedCallback(){super.disconnectedCallback(),this.stopListening?.(),this.end()}render(){if(!this.readers.length)return h;let H=[{id:"",name:i("cards.any_reader")},...this.readers],V=p`<select aria-label=${i("cards.reader")} @change=${this.chooseReader}>
      ${H.map(({id:a,name:M})=>p`<option value=${a} ?selected=${a===this.reader}>${M}</option>`)}
    </select>`,t=!!this.stopWaiting,L=W(i(t?"cards.stop_waiting":"cards.show"),()=>t?this.end():this.wait(),{icon:m7}),r=p`<p role="status">${i("cards.waiting")}</p><progress></progress>`;return p`<div class="inline">${L}${this.readers.length>1?V:h}</div>
      ${t?r:this.outcome}`}chooseReader({target:H}){this.reader=H.value,localStorage.setItem(SC,this.reader),this.stopWaiting&&this.wait()}wait(){if(this.end(b.isLive?h:Y(i("common.not_sent"))),!b.isLive)return;let{person:H}=this,V=this.readers.find(({id:t})=>t===this.reader)?.id??null;this.stopWaiting=b.subscribe(H===void 0?"people/shown_card":"people/enrolled_card",{reader:V,person:H},t=>{this.end(EL(t)),this.onCard(t)},t=>this.end(Y(t.message)))}end(H=h){this.stopWaiting?.(),this.stopWaiting=void 0,this.outcome=H}};E([a2({attribute:!1})],y5.prototype,"readers",2),E([a2({attribute:!1})],y5.prototype,"person",2),E([a2({attribute:!1})],y5.prototype,"onCard",2),E([_1()],y5.prototype,"stopWaiting",2),E([_1()],y5.prototype,"outcome",2),y5=E([d1("fieldlink-card-wait")],y5);function EL({card:e,label:C=e,reader:H="",former_holder:V}){let t=i("cards.seen",{card:C,reader:H});return V?Y(`${t} ${i("cards.withdrawn_from",{name:V})}`,"warning"):Y(t,"good")}function Q9(e,C,H,V){function t({card:L}){let r=this.closest("form")?.elements.namedItem("cards");r.value=L,r.focus(),e.show(void 0)}return p`${e.input("cards",i("cards.number"),{...V,hint:i("cards.number_hint")})}
    <fieldlink-card-wait .readers=${C} .person=${H} .onCard=${t}></fieldlink-card-wait>`}var _C={join:{needs:"groups",change:e=>({groups:{added:[e]}})},leave:{needs:"groups",takesAway:!0,change:e=>({groups:{removed:[e]}})},give_door:{needs:"doors",change:e=>({doors:{added:[e]}})},take_door:{needs:"doors",takesAway:!0,change:e=>({doors:{removed:[e]}})},last_day:{needs:"day",takesAway:!0,change:e=>({values:{valid_until:e}})},no_last_day:{change:()=>({values:{valid_until:""}})},suspend:{takesAway:!0,change:()=>({values:{suspended:!0}})},resume:{change:()=>({values:{suspended:!1}})}};function wC({people:e,names:C},H){let V=M=>_C[M],t=Object.keys(_C).filter(M=>{let{needs:s}=V(M);return!s||s==="day"||H[s].length}),L=t.map(M=>({id:M,name:i(`many.${M}`)})),r=e.length,a=t[0]??"suspend";return O1({title:i("many.title",{count:r}),body:M=>{let s=({target:m})=>{a=m.value,M.form.show(void 0)},{needs:A}=V(a);return p`<p>${C}</p>
        <div @change=${s}>${M.form.select("operation",i("many.what"),L)}</div>
        ${W3(A,IL(M.form,A,H))}`},action:i("many.apply"),submit:async M=>{let{change:s,needs:A,takesAway:m}=V(a),u=()=>b.change("people/edit_many",{people:e,...s(M.text("value"))}),x=M.text("value"),g=A==="day"?U2(x):A&&z2([x],H[A]).join(),k=[i(`many.${a}`),g].filter(Boolean).join(": "),D=i("many.ask_text",{count:r});return m&&!await u2(k,D,i("many.apply"))?S5:(await u(),H5(i("many.done",{count:r})))}})}function IL(e,C,H){if(C==="day")return e.input("value",i("common.last_day"),{type:"date",required:!0});let V=i(C==="groups"?"groups.group":"log.door");return C?e.select("value",V,H[C]):h}function yC({people:e,names:C}){let H=i("many.ask_delete",{count:e.length});return u2(H,`${C}. ${i("people.delete_text")}`,i("common.delete"),()=>b.change("people/remove",{people:e}))}function j9(){let{standing:e,...C}=C5("text","group","standing");return{...C,standing:Object.hasOwn(D7,e)?e:""}}var kC=()=>N1(i("people.add"),n1("people/person"),{icon:g0,kind:"primary"}),bC=()=>N1(i("sheets.import"),n1("people/import"),{icon:p7}),A4=class extends s1{constructor(){super(...arguments);this.selection=new C0(this);this.choices=new i1(this,"people/choices",{topics:["people","entries"],rest:1});this.found=new i1(this,"people/search",{fields:()=>({...j9(),page:J3()}),topics:["people","entries"],every:15,rest:.5})}render(){let H=()=>U0(i("sheets.export"),"sheets/export","people"),V=p`
      ${N1(i("groups.title"),n1("people/groups"),{icon:s7})}
      ${bC()} ${W(i("sheets.export"),H,{icon:N2})} ${kC()}`;return p`${$1(i("pages.people"),V)}
      <div class="card">${this.filters()} ${b1(this.found,t=>this.list(t))}</div>`}filters(){let{groups:H=[],readers:V=[]}=this.choices.value??{},t=Object.keys(D7).map(r=>({id:r,name:i(`standings.${r}`)})),L=W(i("people.find_by_card"),()=>this.findByCard(),{icon:m7});return p`<div class="filters">
      ${M2("text",i("common.search"),{hint:i("people.search_hint")})}
      ${H.length||L1("group")?g2("group",i("groups.group"),i("common.all"),H):h}
      ${g2("standing",i("people.standing"),i("common.all"),t)}
      ${V.length?L:h}
    </div>`}list({people:H,total:V,page:t,pages:L,withdrawn_from:r}){let a=r.map(m=>Y(i("cards.withdrawn_from",{name:m}),"warning"));if(!V){let m=p`${bC()} ${kC()}`;return Object.values(j9()).some(Boolean)?p`${a} ${W1(_6,i("people.nobody_found"))} ${this.bar(0)}`:W1(g0,i("people.none"),i("people.none_advice"),m)}let{doors:M,groups:s}=this.choices.value??{},A=m=>[...z2(m.groups,s),...z2(m.doors,M)].join(", ");return p`${a}
      <p class="muted" role="status">${i("people.total",{count:V})}</p>
      ${z1({label:i("pages.people"),rows:H,key:({id:m})=>m,ticks:{selection:this.selection,nameOf:({name:m})=>m},columns:[{label:i("people.name"),cell:$L,look:"lead"},{label:i("people.standing"),cell:E7,look:"bare"},{label:i("cards.title"),cell:NL,look:"bare"},{label:i("people.rights"),cell:A,look:"wide"},{label:i("people.last_passage"),cell:WL}]})}
      ${r9(t,L,e0)} ${this.bar(V)}`}bar(H){let{selection:V,choices:t}=this,L=()=>O2(i("common.selection"),async()=>V.replace(await b.read("people/ids",j9()))),r=a=>async()=>{let M={people:[...V.ids],names:V.summary()};t.value&&await a(M,t.value)&&V.clear()};return V.bar(H,L,p`${W(i("common.delete"),r(yC),{kind:"danger"})}
      ${W(i("many.change"),r(wC),{kind:"primary"})}`)}findByCard(){return O1({title:i("people.find_by_card"),body:H=>{let V=({card:t})=>{m5(n1("people",{text:t}),{replace:!0}),H.close(!0)};return p`<p class="muted">${i("people.find_by_card_text")}</p>
          <fieldlink-card-wait .readers=${this.choices.value?.readers??[]} .onCard=${V}>
          </fieldlink-card-wait>`}})}};A4=E([d1("fieldlink-people")],A4);function $L({id:e,name:C,note:H}){return p`<a href=${n1("people/person",{id:e})}>${C}</a><small class="clipped">${H}</small>`}function NL({cards:e}){return e.map(({id:C,name:H})=>p`<div class="code" title=${H}>${C}</div>`)}function WL({last_access:e}){return e&&p`<span title=${Z1(e.at)}>${I5(e.at)}</span><small>${e.door}</small>`}var K9=["name","note","schedule","valid_from","valid_until"];function p4(e){let{name:C="",note:H="",schedule:V="",valid_from:t="",valid_until:L=""}=e??{},{doors:r=[],groups:a=[]}=e??{};return{name:C,note:H,schedule:V,valid_from:t,valid_until:L,doors:r,groups:a}}var c4=new Map;U3(()=>c4.clear());var l0=class extends s1{constructor(){super(...arguments);this.personId=L1("id")||null;this.unsaved=c4.get(this.personId);this.draft=this.unsaved?.draft??new W5(p4(),K9);this.isTouched=!!this.unsaved;this.edit=$0();this.form=new K3(this);this.choices=new i1(this,"people/choices",{topics:["people","entries"],rest:1});this.person=this.personId?new i1(this,"people/get",{fields:()=>({person:this.personId}),topics:["people","entries"],onValue:H=>this.follow(H)}):void 0;this.known={}}render(){let H=this.person?.value??this.known.person,V=this.choices.value??this.known.choices,t=this.person?.failure??this.choices.failure;this.known={person:H,choices:V};let L=this.person?H?.name??i("log.person"):i("people.new"),r=$1(L,H&&!t?this.actions(H):h,W2("people"));return!V||this.person&&!H||t?.code==="person_deleted"?p`${r} ${b1({failure:t},()=>h)}`:p`${r} ${t?Y(t.message):h}
      ${H?.is_disabled?Y(i("people.device_disabled"),"warning"):h}
      <div class="halves">
        ${c2(i("people.details"),W3(this.draft,this.fields(V)))}
        <div>
          ${H?GL(H,V):h}
          ${H?p`<fieldlink-log .person=${H.id}></fieldlink-log>`:h}
        </div>
      </div>`}actions(H){let{id:V,name:t}=H,L=s=>b.change("people/edit",{person:V,values:{suspended:s}}),r=()=>u2(i("people.ask_suspend",{name:t}),i("people.suspend_text"),i("people.suspend"),()=>L(!0)),a=()=>O2(i("people.resume"),()=>L(!1)),M=()=>u2(i("people.ask_delete",{name:t}),i("people.delete_text"),i("common.delete"),async()=>{await b.change("people/remove",{people:[V]}),m5(n1("people"),{replace:!0})});return p`${E7(H)}
    ${W(i(H.suspended?"people.resume":"people.suspend"),H.suspended?a:r)}
    ${W(i("common.delete"),M,{kind:"danger"})}`}fields(H){let{form:V}=this,t=this.draft===this.unsaved?.draft?this.unsaved.typed:void 0,L=t?{...this.draft.opened,...t.all(),doors:t.list("doors"),groups:t.list("groups")}:this.draft.opened,r=t?.text("cards")??L1("card"),a=this.person?.value,M=this.isTouched&&!V.isBusy&&a&&!this.isOpenedWith(a),s=H0(H,L.schedule),A={value:L.schedule,hint:i("people.schedule_hint")};return p`<form novalidate @input=${({currentTarget:x})=>{this.isTouched=!0,c4.set(this.personId,{draft:this.draft,typed:new R0(x)})}} @submit=${x=>V.submit(x,g=>this.save(g,H))}>
      ${V.input("name",i("people.name"),{value:L.name,required:!0})}
      ${this.person?h:Q9(V,H.readers,null,{value:r})}
      ${H.groups.length?V.ticks("groups",i("groups.title"),H.groups,L.groups):h}
      ${V.ticks("doors",i("people.own_doors"),H.doors,L.doors,UL(H))}
      ${s.length>1?V.select("schedule",i("people.schedule"),s,A):h}
      <div class="pair">
        ${V.input("valid_from",i("common.first_day"),{type:"date",value:L.valid_from})}
        ${V.input("valid_until",i("common.last_day"),{type:"date",value:L.valid_until})}
      </div>
      ${V.input("note",i("people.note"),{type:"lines",value:L.note})} ${V.banner()}
      ${M?Y(i("people.overtaken"),"warning"):h}
      <div class="actions">
        ${V.submitButton(i("common.save"))}
        ${this.isTouched?p`<span class="muted">${i("people.unsaved")}</span>`:h}
      </div>
    </form>`}follow(H){!this.isTouched&&!this.isOpenedWith(H)&&(this.draft=new W5(p4(H),K9))}isOpenedWith(H){return JSON.stringify(p4(H))===JSON.stringify(this.draft.opened)}async save(H,V){let{draft:t,personId:L}=this,r=I0(t.opened.doors,H.list("doors"),V.doors),a=I0(t.opened.groups,H.list("groups"),V.groups),M=[...z2(a.removed,V.groups),...z2(r.removed,V.doors)],s=i("people.take_away_text",{name:t.opened.name,rights:M.join(", ")});if(M.length&&!await u2(i("people.ask_take_away"),s,i("common.save")))return;let A={added:H.list("cards")},m={person:L,...t.values(H),doors:r,groups:a,cards:A},u=await this.edit(m).catch(x=>{throw t.explain(M1.of(x),this.person?.value,V)});if(H5(i("common.saved")),!L)return m5(n1("people/person",{id:u}),{replace:!0});this.isTouched=!1,c4.clear(),this.draft=new W5(p4(await b.read("people/get",{person:L})),K9),await this.updateComplete,this.querySelector("form .primary")?.focus()}};E([_1()],l0.prototype,"draft",2),E([_1()],l0.prototype,"isTouched",2),l0=E([d1("fieldlink-person")],l0);function UL({doors:e,groups:C}){return e.length?C.length?i("people.own_doors_hint"):"":i("doors.none")}function GL(e,{readers:C}){let H=r=>{let a=$0(),M=r?[r.id]:[];return O1({title:i(r?"cards.replace_title":"cards.add"),body:({form:s})=>p`
        ${r?p`<p>${i("cards.replace_text",{card:r.id})}</p>`:h}
        ${Q9(s,C,e.id,{required:!0})}`,action:i(r?"cards.replace":"cards.give"),submit:s=>a({person:e.id,cards:{added:s.list("cards"),removed:M}})})},V=({id:r})=>u2(i("cards.ask_withdraw",{card:r}),i("cards.withdraw_text"),i("cards.withdraw"),()=>b.change("people/edit",{person:e.id,cards:{removed:[r]}})),t=r=>p`<li>
    <span class="text code">${r.name}</span>
    <span class="actions">
      ${W(i("cards.replace"),()=>H(r),{of:r.id})}
      ${W(i("cards.withdraw"),()=>V(r),{of:r.id,kind:"danger"})}
    </span>
  </li>`,L=e.cards.length?p`<ul class="list">${A2(e.cards,({id:r})=>r,t)}</ul>`:p`<p class="muted">${i("cards.none")}</p>`;return c2(i("cards.title"),L,W(i("cards.add"),()=>H(),{icon:E3}))}var OC=`button,
input,
select,
textarea {
  color: inherit;
  font: inherit;
}

.button {
  display: inline-flex;
  align-items: center;
  justify-content: center;
  gap: 6px;
  min-height: 36px;
  padding: 4px 14px;
  border: 1px solid color-mix(in srgb, currentColor 35%, transparent);
  border-radius: 18px;
  background: none;
  color: var(--accent);
  font-weight: 500;
  line-height: 1.2;
  cursor: pointer;
}

.button:hover {
  background: color-mix(in srgb, currentColor 10%, transparent);
  text-decoration: none;
}

.button .icon {
  width: 18px;
  height: 18px;
}

.button.danger {
  color: color-mix(in srgb, var(--error-color) 80%, var(--primary-text-color));
}

.button.primary,
.button.filled {
  border-color: transparent;
  background: color-mix(in srgb, var(--fill, var(--primary-color)) 80%, black);
  color: white;
}

.button.filled {
  --fill: var(--error-color);
}

.button.primary:hover,
.button.filled:hover {
  filter: brightness(1.1);
}

.button.quiet {
  border-color: transparent;
}

.button.round {
  flex: none;
  width: 40px;
  height: 40px;
  padding: 0;
  border-radius: 50%;
  color: inherit;
}

.button.round .icon {
  width: 24px;
  height: 24px;
}

.button[aria-disabled] {
  opacity: 0.4;
  cursor: default;
}

.button.file:focus-within {
  outline: 2px solid var(--primary-color);
  outline-offset: 2px;
}

.segments {
  display: flex;
  padding: 2px;
  border-radius: 18px;
  background: color-mix(in srgb, var(--primary-text-color) 7%, transparent);
}

.segments button {
  min-height: 32px;
  padding: 0 14px;
  border: none;
  border-radius: 16px;
  background: none;
  cursor: pointer;
}

.segments [aria-pressed="true"] {
  background: var(--surface);
  box-shadow: 0 0 0 1px var(--divider-color);
  color: var(--accent);
  font-weight: 500;
}

.field {
  display: flex;
  flex-direction: column;
  gap: 4px;
  min-width: 0;
  margin: 0;
  padding: 0;
  border: none;
}

.field > label,
legend {
  padding: 0;
  color: var(--secondary-text-color);
  font-size: 13px;
}

input:not([type="checkbox"], [type="radio"], [type="file"]),
select,
textarea {
  min-width: 0;
  max-width: 100%;
  min-height: 40px;
  padding: 8px 10px;
  border: 1px solid color-mix(in srgb, var(--primary-text-color) 30%, transparent);
  border-radius: 8px;
  background: var(--surface);
  outline-offset: -1px;
  resize: vertical;
}

.field > [aria-invalid] {
  border-color: var(--error-color);
  outline-color: var(--error-color);
}

[type="checkbox"],
[type="radio"] {
  flex: none;
  width: 18px;
  height: 18px;
  margin: 0;
  accent-color: var(--primary-color);
  cursor: pointer;
}

.notes {
  display: flex;
  flex-direction: column;
  font-size: 13px;
}

.notes:not(:has(*)) {
  display: none;
}

.error {
  color: color-mix(in srgb, var(--error-color) 80%, var(--primary-text-color));
  font-size: 13px;
  overflow-wrap: anywhere;
}

.tick {
  display: flex;
  align-items: center;
  gap: 8px;
  min-height: 40px;
  overflow-wrap: anywhere;
  cursor: pointer;
}

.tick-list {
  display: flex;
  flex-wrap: wrap;
  gap: 0 20px;
  max-height: 240px;
  margin: 0 -4px;
  padding: 0 4px;
  overflow-y: auto;
}

.pair {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(140px, 1fr));
  gap: 12px;
}

.filters {
  display: flex;
  flex-wrap: wrap;
  align-items: start;
  gap: 8px 12px;
}

.filters .field {
  flex: 1 1 140px;
  max-width: 240px;
}

.filters .search:first-child {
  flex: 2 1 240px;
  max-width: 420px;
}

/* Level with the fields, below their labels. */
.filters > .button,
.filters > .tick {
  min-height: 40px;
  margin-top: 23px;
}

summary {
  width: fit-content;
  color: var(--accent);
  cursor: pointer;
}

details > :not(summary) {
  margin-top: 12px;
}

progress {
  width: 100%;
  height: 6px;
  accent-color: var(--primary-color);
}

.chip {
  display: inline-block;
  margin: 1px 4px 1px 0;
  padding: 2px 8px;
  border-radius: 10px;
  background: color-mix(in srgb, var(--tone) 16%, transparent);
  color: color-mix(in srgb, var(--tone) 50%, var(--primary-text-color));
  font-size: 12px;
  font-weight: 500;
}

.dot::before {
  content: "";
  display: inline-block;
  width: 8px;
  height: 8px;
  margin: 0 8px 1px 0;
  border-radius: 50%;
  background: var(--tone);
}

.dot ~ small {
  padding-left: 16px;
}

.notice {
  display: flex;
  gap: 10px;
  padding: 10px 12px;
  border-radius: 8px;
  background: color-mix(in srgb, var(--tone) 14%, transparent);
}

.notice .icon {
  color: var(--tone);
}

header .notice {
  justify-content: center;
  border-radius: 0;
}

dialog {
  width: min(520px, 100vw - 16px);
  max-width: none;
  padding: 20px 20px 0;
  border: var(--line);
  border-radius: 20px;
  background: var(--card-background-color);
  color: inherit;
  scroll-padding-bottom: 80px;
}

dialog::backdrop {
  background: rgb(0 0 0 / 45%);
}

dialog .fresh {
  pointer-events: none;
}

dialog h2 {
  font-size: 1.4em;
  font-weight: 400;
}

dialog form > .actions:last-child {
  position: sticky;
  bottom: 0;
  justify-content: end;
  padding: 8px 0 16px;
  background: var(--card-background-color);
}

@container panel (width < 640px) {
  .filters .field,
  .filters .search:first-child {
    max-width: none;
  }

  .filters > .button,
  .filters > .tick {
    align-self: end;
    margin-top: 0;
  }

  /* Smaller text makes a phone zoom in on the field. */
  input,
  select,
  textarea {
    font-size: 16px;
  }
}
`;var TC=`:host {
  --surface: var(--ha-card-background, var(--card-background-color));
  --radius: var(--ha-card-border-radius, 12px);
  --line: 1px solid var(--divider-color);
  /* The theme's own colour is too light for small text on either background. */
  --accent: color-mix(in srgb, var(--primary-color) 72%, var(--primary-text-color));
  display: block;
  height: calc(100dvh - var(--safe-area-inset-top, 0px) - var(--safe-area-inset-bottom, 0px));
  background: var(--primary-background-color);
  color: var(--primary-text-color);
  font-family: var(--ha-font-family-body, sans-serif);
  font-size: var(--ha-font-size-m, 14px);
  line-height: 1.45;
  container: panel / inline-size;
}

* {
  box-sizing: border-box;
}

.good {
  --tone: var(--success-color);
}

.warning {
  --tone: var(--warning-color);
}

.bad {
  --tone: var(--error-color);
}

.plain {
  --tone: var(--secondary-text-color);
}

h1,
h2,
h3,
p,
dl,
dd,
ul {
  margin: 0;
  padding: 0;
}

h1,
h2,
h3,
p,
dd,
.text {
  min-width: 0;
  overflow-wrap: anywhere;
}

h1 {
  font-size: 1.7em;
  font-weight: 400;
  line-height: 1.25;
}

h2,
h3 {
  font-size: 1.15em;
  font-weight: 500;
}

a {
  color: var(--accent);
  text-decoration: none;
}

a:hover {
  text-decoration: underline;
}

:focus-visible {
  outline: 2px solid var(--primary-color);
  outline-offset: 2px;
}

small {
  display: block;
  font-size: 13px;
  font-weight: 400;
}

small,
.muted,
.loading {
  color: var(--secondary-text-color);
}

.strong {
  font-weight: 500;
}

.code {
  font-family: var(--ha-font-family-code, monospace);
  font-size: 13px;
}

.clipped {
  max-width: 22em;
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}

.unseen {
  position: absolute;
  width: 1px;
  height: 1px;
  overflow: hidden;
  clip-path: inset(50%);
}

.icon {
  flex: none;
  width: 20px;
  height: 20px;
  fill: currentColor;
}

.frame {
  display: flex;
  flex-direction: column;
  height: 100%;
}

.bar {
  display: flex;
  align-items: center;
  height: var(--header-height, 56px);
  padding: 0 16px;
  border-bottom: var(--line);
  background: var(--app-header-background-color);
  color: var(--app-header-text-color);
}

.bar .button {
  margin: 0 8px 0 -8px;
  color: inherit;
}

.brand {
  margin-right: 32px;
  font-size: 20px;
}

nav {
  display: flex;
  align-self: stretch;
}

nav a {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 0 16px;
  border-block: 3px solid transparent;
  color: inherit;
  font-weight: 500;
  opacity: 0.75;
  outline-offset: -2px;
}

nav a:hover,
nav a[aria-current] {
  opacity: 1;
  text-decoration: none;
}

nav a[aria-current] {
  border-bottom-color: var(--app-header-selection-bar-color, var(--primary-color));
}

main {
  position: relative;
  flex: 1;
  overflow-y: auto;
  padding: 20px max(24px, 50% - 680px) 24px;
  scroll-padding-block: 16px 96px;
}

main:focus-visible {
  outline: none;
}

main.stale {
  opacity: 0.55;
}

main > *,
form,
.card,
.halves > div,
details[open] > *,
fieldlink-log,
fieldlink-chart,
fieldlink-card-wait,
fieldlink-person-picker {
  min-width: 0;
}

main > *,
form,
.card,
.halves > div,
fieldlink-card-wait,
fieldlink-person-picker {
  display: flex;
  flex-direction: column;
  gap: 16px;
}

.card {
  gap: 12px;
  padding: 16px;
  border: var(--line);
  border-radius: var(--radius);
  background: var(--surface);
}

.card > .button {
  align-self: start;
}

.heading,
.title,
.actions,
.inline,
.chips {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 8px;
}

.heading {
  justify-content: space-between;
  gap: 8px 16px;
}

.title {
  flex-wrap: nowrap;
  min-width: 0;
  min-height: 40px;
}

.actions:not(:has(*)),
.chips:not(:has(*)) {
  display: none;
}

.halves,
.columns,
.tiles {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 440px), 1fr));
  align-items: start;
  gap: 16px;
}

.tiles {
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 312px), 1fr));
  align-items: stretch;
}

.phone-only {
  display: none;
}

.toast:not(:empty) {
  position: fixed;
  z-index: 2;
  bottom: 80px;
  left: 50%;
  max-width: 90vw;
  padding: 12px 20px;
  border-radius: 8px;
  background: var(--primary-text-color);
  color: var(--primary-background-color);
  transform: translateX(-50%);
  pointer-events: none;
}

@container panel (width < 800px) {
  nav {
    flex: 1;
  }

  nav a {
    flex: 1;
    flex-direction: column;
    justify-content: center;
    gap: 0;
    padding: 0;
    font-size: 11px;
  }

  .brand {
    display: none;
  }

  .bar {
    padding: 0 4px 0 12px;
  }

  .bar .button {
    margin-right: 0;
  }
}

@container panel (width < 640px) {
  main {
    padding: 12px 8px;
  }

  main > * {
    gap: 12px;
  }

  main > * > .heading {
    padding: 0 4px;
  }

  main > * > .heading .actions .button .icon {
    display: none;
  }

  h1 {
    font-size: 1.4em;
  }

  .card {
    padding: 12px;
  }

  .phone-only {
    display: contents;
  }
}
`;var PC=`.loading {
  padding: 24px;
  text-align: center;
  /* Most answers come before anybody could read it. */
  animation: appear 0.2s 0.3s backwards;
}

@keyframes appear {
  from {
    opacity: 0;
  }
}

.empty {
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 8px;
  max-width: 480px;
  margin: 0 auto;
  padding: 24px 8px;
  text-align: center;
}

.empty > .icon {
  width: 48px;
  height: 48px;
  color: var(--secondary-text-color);
}

.empty .strong {
  font-size: 1.15em;
}

.empty .actions {
  justify-content: center;
  margin-top: 8px;
}

.all-well .empty > .icon {
  color: var(--success-color);
}

.list {
  list-style: none;
}

.list li,
.list li > a {
  display: flex;
  align-items: center;
  gap: 4px 12px;
}

.list li {
  flex-wrap: wrap;
  padding: 8px 0;
  border-top: var(--line);
}

.list li > a {
  flex: 1;
  min-height: 32px;
  color: inherit;
  text-decoration: none;
}

.list li > a:hover {
  color: var(--accent);
}

.list .text {
  flex: 1 1 12em;
}

.list s {
  color: var(--secondary-text-color);
}

.facts {
  display: flex;
  flex-wrap: wrap;
  gap: 8px 32px;
}

.facts dt {
  color: var(--secondary-text-color);
  font-size: 13px;
}

.figures dd {
  font-size: 1.45em;
  font-variant-numeric: tabular-nums;
}

.concerns h2 {
  display: flex;
  align-items: center;
  gap: 10px;
}

.concerns h2 .icon {
  width: 24px;
  height: 24px;
  color: var(--tone);
}

.door .summary {
  display: flex;
  align-items: center;
  gap: 12px;
}

.door .text {
  flex: 1;
}

.door h2 a {
  color: inherit;
}

.door .chips {
  gap: 0 4px;
  min-height: 24px;
}

.door .actions {
  flex-wrap: nowrap;
  gap: 6px;
  margin-top: auto;
}

.door .actions .button {
  flex: auto;
  padding-inline: 6px;
}

.badge {
  display: grid;
  flex: none;
  place-items: center;
  width: 44px;
  height: 44px;
  border-radius: 50%;
  background: color-mix(in srgb, var(--tone) 16%, transparent);
  color: var(--tone);
}

.badge .icon {
  width: 24px;
  height: 24px;
}

.choices .tick {
  padding: 4px 0;
}

.choices {
  min-height: 120px;
}

.preview {
  display: flex;
  flex-direction: column;
  gap: 8px;
  padding: 12px;
  border-radius: 8px;
  background: color-mix(in srgb, var(--primary-color) 10%, transparent);
}

.preview .facts {
  flex-direction: column;
  gap: 4px;
}

.preview .facts div {
  display: flex;
  justify-content: space-between;
  gap: 16px;
}

.preview .facts dd {
  flex: none;
}

fieldlink-chart {
  display: block;
}

.plot {
  height: 240px;
  overflow: hidden;
}

.readout {
  min-height: 1.45em;
  text-align: center;
}

.frames table {
  table-layout: fixed;
}

.frames th {
  width: 14em;
}

.frames th.brief {
  width: 8.5em;
}

.frames th:last-child {
  width: auto;
}

@container panel (width < 640px) {
  .figures .facts {
    gap: 8px 16px;
  }

  .figures .facts > div {
    flex: 1 1 120px;
  }

  .figures dd {
    font-size: 1.2em;
  }
}
`;var BC=`.table {
  position: relative;
  overflow-x: auto;
  container: table / inline-size;
}

table {
  width: 100%;
  border-collapse: collapse;
}

th,
td {
  padding: 8px;
  text-align: left;
}

td {
  border-top: var(--line);
  overflow-wrap: break-word;
}

thead th {
  color: var(--secondary-text-color);
  font-size: 13px;
  font-weight: 500;
  vertical-align: bottom;
}

th button {
  padding: 0;
  border: none;
  background: none;
  text-align: inherit;
  cursor: pointer;
}

th[aria-sort] {
  color: var(--primary-text-color);
}

th .icon {
  width: 14px;
  height: 14px;
  margin-left: 2px;
  vertical-align: -2px;
}

tbody tr:not(.group):hover {
  background: color-mix(in srgb, var(--primary-text-color) 3%, transparent);
}

.group th {
  padding: 5px 8px;
  background: color-mix(in srgb, var(--primary-text-color) 5%, transparent);
  font-weight: 500;
}

.ticks {
  width: 34px;
  line-height: 0;
}

.number {
  text-align: right;
}

td.number,
td.brief {
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}

td.brief {
  width: 1%;
  color: var(--secondary-text-color);
}

td.lead,
td.wide {
  overflow-wrap: anywhere;
}

td.lead {
  min-width: 10em;
}

td.brief + td.lead {
  width: 32%;
}

td.actions {
  display: table-cell;
  text-align: right;
  white-space: nowrap;
}

td .button {
  min-height: 30px;
  padding: 2px 12px;
}

.selection {
  position: sticky;
  bottom: 0;
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 4px 8px;
  padding: 8px 12px 8px 16px;
  border: 1px solid var(--primary-color);
  border-radius: var(--radius);
  background: var(--card-background-color);
  box-shadow: 0 2px 12px rgb(0 0 0 / 25%);
}

.selection .actions {
  margin-left: auto;
}

.pager {
  display: flex;
  align-items: center;
  justify-content: center;
  gap: 8px;
}

@container table (width < 600px) {
  table,
  tbody {
    display: block;
  }

  thead {
    display: none;
  }

  tbody tr {
    position: relative;
    display: flex;
    flex-wrap: wrap;
    gap: 4px 8px;
    padding: 10px 0;
    border-top: var(--line);
  }

  .with-ticks tr:not(.group) {
    padding-left: 32px;
  }

  tbody tr.group {
    padding: 0;
    border: none;
  }

  tbody tr:first-child,
  tbody .group + tr {
    border-top: none;
  }

  .group th {
    flex: 1;
    border-radius: 6px;
  }

  tbody td,
  tbody td.number {
    flex: 0 0 calc(50% - 4px);
    min-width: 0;
    padding: 0;
    border: none;
    text-align: left;
    white-space: normal;
  }

  td:not(.lead, .wide, .bare, .actions, .brief, .ticks)::before {
    content: attr(data-label);
    display: block;
    color: var(--secondary-text-color);
    font-size: 12px;
  }

  tbody td.blank {
    display: none;
  }

  tbody td.ticks {
    position: absolute;
    top: 12px;
    left: 4px;
  }

  tbody td.lead,
  tbody td.wide,
  tbody td.actions {
    flex: 1 0 100%;
    text-align: left;
  }

  tbody td.bare {
    flex: 0 1 auto;
    margin-right: 8px;
  }

  tbody td.lead {
    font-weight: 500;
  }

  /* A time stands at the end of the line that its event begins. */
  tbody td.brief {
    flex: 0 0 calc(7.5em - 10px);
    order: -1;
    text-align: right;
  }

  tbody td.brief + td.lead {
    flex-basis: calc(100% - 7.5em);
    width: auto;
    order: -2;
  }
}
`;var qL={overview:Q6,doors:S0,people:S6,meters:f0,lines:w0},XL=p`<fieldlink-overview></fieldlink-overview>`,YL=new Map([["doors",p`<fieldlink-doors></fieldlink-doors>`],["people",p`<fieldlink-people></fieldlink-people>`],["people/person",p`<fieldlink-person></fieldlink-person>`],["people/groups",p`<fieldlink-groups></fieldlink-groups>`],["people/import",p`<fieldlink-import kind="people"></fieldlink-import>`],["meters",p`<fieldlink-meters></fieldlink-meters>`],["meters/meter",p`<fieldlink-meter></fieldlink-meter>`],["meters/statement",p`<fieldlink-statement></fieldlink-statement>`],["meters/import",p`<fieldlink-import kind="meters"></fieldlink-import>`],["lines",p`<fieldlink-lines></fieldlink-lines>`],["lines/frames",p`<fieldlink-frames></fieldlink-frames>`]]),u4=()=>`${F5()} ${L1("id")}`;function JL(e){e.repeat&&e.key==="Enter"&&e.preventDefault()}var m0=class extends d5{constructor(){super(...arguments);this.narrow=!1;this.tabs=new i1(this,"overview/pages",{topics:["entries"],rest:1});this.look="";this.shown=u4();this.stops=[]}set hass(H){let V=b.hass;b.hass=H,u8(H.language);let{config:t,locale:L}=H,r=[H.language,L.time_format,t.time_zone,t.currency].join();(r!==this.look||H.dockedSidebar!==V?.dockedSidebar)&&this.requestUpdate(),H.themes!==V?.themes&&b.tell("theme"),this.look=r,this.start()}connectedCallback(){super.connectedCallback(),this.start()}disconnectedCallback(){super.disconnectedCallback(),o9();for(let H of this.stops.splice(0))H()}shouldUpdate(){return!!this.look&&V9()}render(){let H=YL.get(F5()),V=H?F5().split("/")[0]:"overview",t=this.narrow||b.hass.dockedSidebar==="always_hidden",L=r=>p`<a
      href=${n1(r==="overview"?"":r)}
      aria-current=${r===V?"page":h}
    >${p2(qL[r])}<span>${i(`pages.${r}`)}</span></a>`;return p`<div class="frame" lang=${Z5} @click=${this.followLink} @keydown=${JL}>
      <header>
        <div class="bar">
          ${t?M3(i("common.menu"),$6,()=>this.toggleMenu()):h}
          <span class="brand">Fieldlink</span>
          <nav aria-label="Fieldlink">${this.tabs.value?.map(L)}</nav>
        </div>
        ${b.isStale?Y(i("common.stale"),"warning"):h}
      </header>
      <main tabindex="-1" class=${b.isStale?"stale":""}>
        ${W3(`${this.look} ${u4()}`,H??XL)}
      </main>
      <div class="dialogs"></div>
      <div class="toast" role="status"></div>
    </div>`}start(){this.stops.length||!this.isConnected||!this.look||(q3.root=this.renderRoot,t9(),this.stops=[U3(()=>{this.moved()}),b.listen(H=>H==="status"&&this.requestUpdate()),()=>b.stop()],b.start())}async moved(){t9(),u4()!==this.shown&&(this.shown=u4(),o9(),this.requestUpdate(),await this.updateComplete,this.renderRoot.querySelector("main")?.scrollTo(0,0),i9())}followLink(H){let V=H.target.closest("a"),t=!(H.ctrlKey||H.metaKey||H.shiftKey||H.button);V&&!V.target&&t&&(H.preventDefault(),m5(V.pathname+V.search+V.hash))}toggleMenu(){this.dispatchEvent(new Event("hass-toggle-menu",{bubbles:!0,composed:!0}))}};m0.styles=[A8,TC,OC,BC,PC].map(h7),E([a2({type:Boolean})],m0.prototype,"narrow",2),m0=E([d1("fieldlink-panel")],m0);export{m0 as Panel};
/*! Bundled license information:

@lit/reactive-element/css-tag.js:
  (**
   * @license
   * Copyright 2019 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

@lit/reactive-element/reactive-element.js:
lit-html/lit-html.js:
lit-element/lit-element.js:
@lit/reactive-element/decorators/custom-element.js:
@lit/reactive-element/decorators/property.js:
@lit/reactive-element/decorators/state.js:
@lit/reactive-element/decorators/event-options.js:
@lit/reactive-element/decorators/base.js:
@lit/reactive-element/decorators/query.js:
@lit/reactive-element/decorators/query-all.js:
@lit/reactive-element/decorators/query-async.js:
@lit/reactive-element/decorators/query-assigned-nodes.js:
lit-html/directive.js:
lit-html/directives/repeat.js:
lit-html/async-directive.js:
  (**
   * @license
   * Copyright 2017 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/is-server.js:
  (**
   * @license
   * Copyright 2022 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

@lit/reactive-element/decorators/query-assigned-elements.js:
lit-html/directives/keyed.js:
  (**
   * @license
   * Copyright 2021 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)

lit-html/directive-helpers.js:
lit-html/directives/live.js:
lit-html/directives/ref.js:
  (**
   * @license
   * Copyright 2020 Google LLC
   * SPDX-License-Identifier: BSD-3-Clause
   *)
*/
